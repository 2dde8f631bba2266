// Runs the WGSL kernels on any `GPU` object: Dawn's in a Node process, or a page's `navigator.gpu`.
import { present } from '../../base/collections';
import { messageOf } from '../../base/fault';
import type { DeviceInfo, GpuCommand, GpuKernel, GpuReply, GpuRequest } from './commands';
import { SOURCES } from './sources';

// The specification's values; Node has no globals for them.
const [MAP_READ, COPY_SRC, COPY_DST, STORAGE] = [0x1, 0x4, 0x8, 0x80];
const ERROR_KINDS: GPUErrorFilter[] = ['validation', 'out-of-memory', 'internal'];

class Device {
  private readonly buffers = new Map<number, GPUBuffer>();
  private readonly pipelines = new Map<string, GPUComputePipeline>();
  private lostBecause?: string;

  constructor(
    private readonly device: GPUDevice,
    readonly info: DeviceInfo,
  ) {
    device.lost.then(({ message }) => {
      this.lostBecause = message;
    });
  }

  /** Everything is submitted before the first `await`, which keeps scripts in order. */
  async execute(commands: readonly GpuCommand[]): Promise<ArrayBuffer[]> {
    const { device } = this;
    const stagings: GPUBuffer[] = [];
    try {
      for (const kind of ERROR_KINDS) device.pushErrorScope(kind);
      for (const command of commands) this.submit(command, stagings);
      const errors = await Promise.all(ERROR_KINDS.map(() => device.popErrorScope()));
      // Running out of memory also makes later commands invalid, so it is the cause to name.
      const error = errors.find((found) => found !== null);
      if (error) throw new Error(error.message);
      await Promise.all([device.queue.onSubmittedWorkDone(), ...stagings.map((staging) => staging.mapAsync(MAP_READ))]);
      if (this.lostBecause !== undefined) throw new Error(`the device was lost: ${this.lostBecause}`);
      return stagings.map((staging) => staging.getMappedRange().slice(0));
    } finally {
      for (const staging of stagings) staging.destroy();
    }
  }

  private submit(command: GpuCommand, stagings: GPUBuffer[]): void {
    const { device, buffers } = this;
    const bufferOf = (id: number): GPUBuffer => present(buffers.get(id));
    if (command.op === 'create') {
      buffers.set(command.buffer, device.createBuffer({ size: command.bytes, usage: STORAGE | COPY_SRC | COPY_DST }));
    } else if (command.op === 'write') {
      device.queue.writeBuffer(bufferOf(command.buffer), command.offset, command.data);
    } else if (command.op === 'destroy') {
      buffers.get(command.buffer)?.destroy();
      buffers.delete(command.buffer);
    } else if (command.op === 'read') {
      const staging = device.createBuffer({ size: command.bytes, usage: MAP_READ | COPY_DST });
      const encoder = device.createCommandEncoder();
      stagings.push(staging);
      encoder.copyBufferToBuffer(bufferOf(command.buffer), command.offset, staging, 0, command.bytes);
      device.queue.submit([encoder.finish()]);
    } else {
      const pipeline = this.pipeline(command.kernel, command.level);
      const entries = command.buffers.map((id, binding) => ({ binding, resource: { buffer: bufferOf(id) } }));
      const encoder = device.createCommandEncoder();
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
      pass.dispatchWorkgroups(...command.groups);
      pass.end();
      device.queue.submit([encoder.finish()]);
    }
  }

  private pipeline(kernel: GpuKernel, level = 0): GPUComputePipeline {
    const key = `${kernel} ${level}`;
    let pipeline = this.pipelines.get(key);
    if (!pipeline) {
      const module = this.device.createShaderModule({ code: `const LEVEL = ${level}u;\n${SOURCES[kernel]}` });
      pipeline = this.device.createComputePipeline({ layout: 'auto', compute: { module, entryPoint: 'main' } });
      this.pipelines.set(key, pipeline);
    }
    return pipeline;
  }

  destroy(): void {
    this.device.destroy();
  }
}

export class GpuHost {
  private readonly devices = new Map<number, Promise<Device>>();

  /** Holding `gpu` here matters: Dawn crashes once it is garbage-collected. */
  constructor(private readonly gpu: GPU | undefined) {}

  async handle(request: GpuRequest): Promise<GpuReply> {
    try {
      if (request.type === 'open') this.devices.set(request.device, this.open(request.device));
      // A script may arrive while its device is still opening.
      const device = await this.devices.get(request.device);
      if (!device) return { error: 'the device is no longer open' };
      return request.type === 'open' ? { info: device.info } : { reads: await device.execute(request.commands) };
    } catch (error) {
      return { error: messageOf(error) };
    }
  }

  private async open(index: number): Promise<Device> {
    this.devices.get(index)?.then(
      (earlier) => earlier.destroy(),
      () => {},
    );
    // WebGPU cannot list adapters; the two preferences reach both GPUs of a machine that has two kinds.
    const adapter = await this.gpu?.requestAdapter({
      powerPreference: index % 2 === 0 ? 'high-performance' : 'low-power',
    });
    if (!adapter) throw new Error(this.gpu ? 'no WebGPU adapter was found' : 'WebGPU is not available');
    const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
    // The Chromium of older editors has no `info`, and has `isFallbackAdapter` on the adapter itself.
    const { description = '', vendor, architecture } = adapter.info ?? {};
    const isFallbackAdapter = [adapter.info, adapter].some(
      (part) => part && 'isFallbackAdapter' in part && part.isFallbackAdapter,
    );
    const device = await adapter.requestDevice({ requiredLimits: { maxBufferSize, maxStorageBufferBindingSize } });
    const name = [vendor, architecture].filter(Boolean).join(' ') || description || 'an unnamed adapter';
    return new Device(device, {
      name,
      software: isFallbackAdapter || /swiftshader|llvmpipe|basic render/i.test(`${name} ${description}`),
      largestBuffer: Math.min(maxBufferSize, maxStorageBufferBindingSize, 2 ** 31),
    });
  }
}
