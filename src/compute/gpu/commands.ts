// What may be asked of a GPU host, as plain data, so that the host can be another process or a web page.

export type GpuKernel = 'selfTest' | 'correlation' | 'marginal' | 'fisher' | 'counts';

export type GpuCommand =
  | { op: 'create'; buffer: number; bytes: number }
  | { op: 'write'; buffer: number; offset: number; data: ArrayBuffer }
  | { op: 'dispatch'; kernel: GpuKernel; level?: number; buffers: number[]; groups: [number, number] }
  | { op: 'read'; buffer: number; offset: number; bytes: number }
  | { op: 'destroy'; buffer: number };

export interface DeviceInfo {
  name: string;
  software: boolean;
  largestBuffer: number;
}

export type GpuRequest = { type: 'open'; device: number } | { type: 'execute'; device: number; commands: GpuCommand[] };

export type GpuReply = { info: DeviceInfo } | { reads: ArrayBuffer[] } | { error: string };

/** A way to reach one host. Requests run in the order sent, and one is rejected if the host has gone. */
export interface GpuChannel {
  request(request: GpuRequest): Promise<GpuReply>;
  close(): void;
}
