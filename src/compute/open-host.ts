import type { Control } from '../base/control';
import type { AdapterInfo, GpuChannel } from './gpu/commands';
import { GpuDevice, listAdapters } from './gpu/device';

/** A host whose first adapter has passed the self-test. */
export class OpenHost {
  private listed?: AdapterInfo[];

  private constructor(
    readonly name: string,
    private readonly channel: GpuChannel,
    private readonly opened: GpuDevice[],
    /** How long it took to get so far. */
    readonly openingSeconds: number,
  ) {}

  /** `clock` is in milliseconds. */
  static async open(name: string, channel: GpuChannel, clock: () => number, control: Control): Promise<OpenHost> {
    const started = clock();
    const first = await GpuDevice.open(channel, 0, control);
    return new OpenHost(name, channel, [first], (clock() - started) / 1000);
  }

  get first(): AdapterInfo {
    return this.opened[0].info;
  }

  async adapters(control: Control): Promise<AdapterInfo[]> {
    this.listed ??= await listAdapters(this.channel, control);
    return this.listed;
  }

  /** Each on an adapter of its own, so there may be fewer than are wanted. */
  async devices(wanted: number, control: Control): Promise<GpuDevice[]> {
    const { opened, channel } = this;
    const count = wanted === 1 ? 1 : Math.min(wanted, (await this.adapters(control)).length);
    while (opened.length < count) opened.push(await GpuDevice.open(channel, opened.length, control));
    return opened.slice(0, count);
  }

  close(): void {
    this.channel.close();
  }
}
