import type { Control } from '../../base/control';
import { messageOf } from '../../base/fault';
import type {
  AdapterInfo,
  DeviceInfo,
  GpuChannel,
  GpuCommand,
  GpuKernel,
  GpuReply,
  GpuRequest,
  Workgroups,
} from './commands';

/** The GPU cannot go on; the CPU can. */
export class GpuFailure extends Error {}

const LARGEST_WRITE = 2 ** 24;
let nextBuffer = 0;

/** Commands for one round trip. Buffers made by `temporary` and `input` last only that long. */
export class Script {
  readonly commands: GpuCommand[] = [];
  readonly temporaries: number[] = [];

  /** A buffer of zeros that stays until it is destroyed. */
  create(bytes: number): number {
    // A binding must hold at least one element of its array.
    this.commands.push({ op: 'create', buffer: nextBuffer, bytes: Math.max(32, 4 * Math.ceil(bytes / 4)) });
    return nextBuffer++;
  }

  temporary(bytes: number): number {
    const buffer = this.create(bytes);
    this.temporaries.push(buffer);
    return buffer;
  }

  input(data: ArrayBufferView): number {
    const buffer = this.temporary(data.byteLength);
    this.write(buffer, 0, data);
    return buffer;
  }

  /** A struct of 32-bit whole numbers followed by 32-bit floats. */
  job(integers: readonly number[], floats: readonly number[] = []): number {
    const words = Uint32Array.from([...integers, ...floats]);
    new Float32Array(words.buffer).set(floats, integers.length);
    return this.input(words);
  }

  /** The data is copied, so the caller may go on to change it. */
  write(buffer: number, offset: number, data: ArrayBufferView): void {
    const copy = new Uint8Array(data.buffer, data.byteOffset, data.byteLength).slice();
    this.commands.push({ op: 'write', buffer, offset, data: copy.buffer });
  }

  dispatch(kernel: GpuKernel, buffers: number[], groups: Workgroups, level?: number): void {
    this.commands.push({ op: 'dispatch', kernel, level, buffers, groups });
  }

  read(buffer: number, offset: number, bytes: number): void {
    this.commands.push({ op: 'read', buffer, offset, bytes });
  }
}

/** One open device of a host. */
export class GpuDevice {
  private constructor(
    private readonly channel: GpuChannel,
    private readonly index: number,
    readonly info: DeviceInfo,
  ) {}

  /** Accepts a device only once it has computed a known product and read it back. */
  static async open(channel: GpuChannel, index: number, control: Control): Promise<GpuDevice> {
    const script = new Script();
    const numbers = script.input(Float32Array.of(6, 7, 0));
    script.dispatch('selfTest', [numbers], [1, 1]);
    script.read(numbers, 8, 4);
    const [reply, [product]] = await Promise.all([
      send(channel, { type: 'open', device: index }, control),
      execute(channel, index, script, control),
    ]);
    if (!('info' in reply)) throw new GpuFailure('its host did not describe the device');
    if (new Float32Array(product)[0] !== 42) throw new GpuFailure('the self-test read back a wrong result');
    return new GpuDevice(channel, index, reply.info);
  }

  /** Resolves to the bytes of each `read`. Several scripts may be under way; they run in the order of these calls. */
  run(script: Script, control: Control): Promise<ArrayBuffer[]> {
    return execute(this.channel, this.index, script, control);
  }

  /** Makes a lasting buffer and adds it to `owned`. Fills it, a message at a time, if there is data. */
  async allocate(what: string, data: ArrayBufferView | number, owned: number[], control: Control): Promise<number> {
    const bytes = typeof data === 'number' ? data : data.byteLength;
    if (bytes > this.info.largestBuffer) throw new GpuFailure(`${what} would not fit in one of its buffers`);
    let script = new Script();
    const buffer = script.create(bytes);
    owned.push(buffer);
    for (let offset = 0; typeof data !== 'number' && offset < bytes; offset += LARGEST_WRITE) {
      if (offset > 0) {
        await this.run(script, control);
        script = new Script();
      }
      const length = Math.min(LARGEST_WRITE, bytes - offset);
      script.write(buffer, offset, new Uint8Array(data.buffer, data.byteOffset + offset, length));
    }
    await this.run(script, control);
    return buffer;
  }

  release(buffers: readonly number[]): void {
    const commands = buffers.map((buffer): GpuCommand => ({ op: 'destroy', buffer }));
    // A host that has gone has freed them already.
    this.channel.request({ type: 'execute', device: this.index, commands }).catch(() => {});
  }
}

export async function listAdapters(channel: GpuChannel, control: Control): Promise<AdapterInfo[]> {
  const reply = await send(channel, { type: 'adapters' }, control);
  if (!('adapters' in reply) || reply.adapters.length === 0) throw new GpuFailure('its host listed no adapter');
  return reply.adapters;
}

async function execute(channel: GpuChannel, device: number, script: Script, control: Control): Promise<ArrayBuffer[]> {
  const commands = [...script.commands, ...script.temporaries.map((buffer): GpuCommand => ({ op: 'destroy', buffer }))];
  const reply = await send(channel, { type: 'execute', device, commands }, control);
  if (!('reads' in reply)) throw new GpuFailure('its host sent nothing back');
  return reply.reads;
}

async function send(channel: GpuChannel, request: GpuRequest, control: Control): Promise<GpuReply> {
  control.throwIfCancelled();
  const answered = channel.request(request).catch((error: unknown) => ({ error: messageOf(error) }));
  const reply = await control.unlessCancelled(answered);
  if ('error' in reply) throw new GpuFailure(reply.error);
  return reply;
}

/** Hands each piece of work to the next free device. All have stopped when this settles. */
export async function shareOut<Device, Piece>(
  devices: readonly Device[],
  pieces: Iterator<Piece>,
  run: (device: Device, piece: Piece) => Promise<void>,
): Promise<void> {
  const failures: unknown[] = [];
  await Promise.all(
    devices.map(async (device) => {
      for (let next = pieces.next(); !next.done && failures.length === 0; next = pieces.next()) {
        await run(device, next.value).catch((error: unknown) => failures.push(error));
      }
    }),
  );
  if (failures.length > 0) throw failures[0];
}
