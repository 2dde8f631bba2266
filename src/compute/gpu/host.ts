// Runs the WGSL kernels on any `GPU` object: Dawn's in a Node process, or a page's `navigator.gpu`.
import { present } from '../../base/collections';
import { messageOf } from '../../base/fault';
import { type AdapterSource, describeAdapter, distinctAdapters } from './adapters';
import type { DeviceInfo, GpuCommand, GpuKernel, GpuReply, GpuRequest } from './commands';
import { SOURCES } from './sources';

// The specification's values; Node has no globals for them.
const [MAP_READ, COPY_SRC, COPY_DST, STORAGE, INDIRECT] = [0x1, 0x4, 0x8, 0x80, 0x100];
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
      buffers.set(
        command.buffer,
        device.createBuffer({ size: command.bytes, usage: STORAGE | INDIRECT | COPY_SRC | COPY_DST }),
      );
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
      if (typeof command.groups === 'number') pass.dispatchWorkgroupsIndirect(bufferOf(command.groups), 0);
      else pass.dispatchWorkgroups(...command.groups);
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
  private listed?: ReturnType<typeof distinctAdapters>;

  /** Holding `gpu` here matters: Dawn crashes once it is garbage-collected. `more` are the host's own ways to adapters. */
  constructor(
    private readonly gpu: GPU | undefined,
    private readonly more: () => Promise<AdapterSource[]> = async () => [],
  ) {}

  async handle(request: GpuRequest): Promise<GpuReply> {
    try {
      if (request.type === 'adapters') return { adapters: (await this.adapters()).map(({ info }) => info) };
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
    const source = index === 0 ? this.preferred('high-performance') : (await this.adapters()).at(index)?.source;
    const adapter = await source?.();
    if (!adapter) throw new Error('no WebGPU adapter was found');
    const info = describeAdapter(adapter);
    const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
    const device = await adapter.requestDevice({ requiredLimits: { maxBufferSize, maxStorageBufferBindingSize } });
    return new Device(device, {
      ...info,
      largestBuffer: Math.min(maxBufferSize, maxStorageBufferBindingSize, 2 ** 31),
    });
  }

  private preferred(powerPreference: GPUPowerPreference): AdapterSource {
    const { gpu } = this;
    if (!gpu) throw new Error('WebGPU is not available');
    return () => gpu.requestAdapter({ powerPreference });
  }

  /** The two preferences reach both GPUs of a machine that has two kinds. */
  private adapters(): ReturnType<typeof distinctAdapters> {
    this.listed ??= this.more().then((others) =>
      distinctAdapters([this.preferred('high-performance'), ...others, this.preferred('low-power')]),
    );
    return this.listed;
  }
}
