// What may be asked of a GPU host, as plain data, so that the host can be another process or a web page.

export type GpuKernel =
  | 'selfTest'
  | 'correlation'
  | 'marginal'
  | 'fisherLists'
  | 'fisherEdges'
  | 'fisherPlan'
  | 'fisherLaunch'
  | 'fisher'
  | 'fisherCounted'
  | 'fisherCollect'
  | 'counts'
  | 'countPairs';

/** How many to dispatch, or the buffer in which an earlier dispatch has left that. */
export type Workgroups = [number, number] | number;

export type GpuCommand =
  | { op: 'create'; buffer: number; bytes: number }
  | { op: 'write'; buffer: number; offset: number; data: ArrayBuffer }
  | { op: 'dispatch'; kernel: GpuKernel; level?: number; buffers: number[]; groups: Workgroups }
  | { op: 'read'; buffer: number; offset: number; bytes: number }
  | { op: 'destroy'; buffer: number };

export interface AdapterInfo {
  name: string;
  /** Its model and driver, as far as the host tells them. */
  details: string;
  software: boolean;
}

export interface DeviceInfo extends AdapterInfo {
  largestBuffer: number;
}

/** A device's number is that of its adapter among the host's. */
export type GpuRequest =
  { type: 'adapters' } | { type: 'open'; device: number } | { type: 'execute'; device: number; commands: GpuCommand[] };

export type GpuReply =
  { adapters: AdapterInfo[] } | { info: DeviceInfo } | { reads: ArrayBuffer[] } | { error: string };

/** A way to reach one host. Requests run in the order sent, and one is rejected if the host has gone. */
export interface GpuChannel {
  request(request: GpuRequest): Promise<GpuReply>;
  close(): void;
}
