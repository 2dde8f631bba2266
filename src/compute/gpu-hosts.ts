// Finds a host for the WGSL kernels and keeps it open. It remembers what each host had, so that a machine without a
// GPU does not start Dawn at every search.
import { realpathSync } from 'node:fs';
import type { Control } from '../base/control';
import { dawnChannel, nodeOnPath } from './dawn-channel';
import type { DeviceRecords } from './device-records';
import type { AdapterInfo, GpuChannel } from './gpu/commands';
import { type GpuDevice, GpuFailure } from './gpu/device';
import { OpenHost } from './open-host';

/** Somewhere that the WGSL kernels might run. */
export interface GpuHostOffer {
  name: string;
  /** Its failure says nothing of the next try. */
  comesAndGoes?: boolean;
  connect(): GpuChannel;
}

export interface HostTrial {
  host: string;
  /** The adapter that passed the self-test, if one did. */
  adapter?: string;
  software?: boolean;
  /** All that the host offers, that one first. */
  adapters?: AdapterInfo[];
  failure?: string;
}

/** `at` is in milliseconds since 1970. */
export interface Sighting extends HostTrial {
  at: number;
}

export interface Gpus {
  host: OpenHost;
  devices: GpuDevice[];
}

/** With `gpus` if a host would do. */
export interface Attempts {
  gpus?: Gpus;
  trials: HostTrial[];
  /** Some of the trials are from an earlier search. */
  recalled?: boolean;
}

export interface Clocks {
  /** In milliseconds, as `performance.now` and `Date.now` are. */
  elapsed(): number;
  date(): number;
}

/** After this a new card or driver is looked for. */
const TRUSTED_MS = 7 * 24 * 3600 * 1000;

export function dawnOffers(assets: string): GpuHostOffer[] {
  const offers = [{ name: 'Dawn', connect: () => dawnChannel(assets, process.execPath) }];
  // Electron's Node refuses the external buffers that Dawn reads results into; a plain Node does not.
  const plain = nodeOnPath();
  if (!plain || realpathSync(plain) === realpathSync(process.execPath)) return offers;
  return [...offers, { name: 'Dawn under the Node on PATH', connect: () => dawnChannel(assets, plain) }];
}

export function describeTrial({ host, adapter, software, failure }: HostTrial): string {
  return `${host}: ${failure ?? `${adapter}${software ? ', a software adapter,' : ''} passed the self-test`}`;
}

function passedBy({ name, first }: OpenHost): HostTrial {
  return { host: name, adapter: first.name, software: first.software };
}

function isSighting(value: Partial<Sighting>): value is Sighting {
  const { host, at, failure, software, adapters } = value;
  const hasAdapters = typeof software === 'boolean' && adapters?.every(({ name }) => typeof name === 'string');
  return typeof host === 'string' && typeof at === 'number' && (typeof failure === 'string' || hasAdapters === true);
}

/** Dawn may work under one Node and fail under another. */
function keyOf(host: string): string[] {
  return [host, process.execPath];
}

export class GpuHosts {
  private current?: OpenHost;
  private early?: { name: string; channel: GpuChannel };

  /** `offers` are tried in order. */
  constructor(
    readonly offers: () => GpuHostOffer[],
    private readonly records: DeviceRecords,
    private readonly clocks: Clocks,
  ) {}

  get hasHardwareOpen(): boolean {
    return this.current?.first.software === false;
  }

  /** Lets the first host start while this process does something else. */
  startEarly(): void {
    if (this.current || this.early) return;
    const [offer] = this.offers();
    this.early = offer && { name: offer.name, channel: offer.connect() };
  }

  /** The first host with hardware, or failing that the first with a software adapter. */
  async any(wanted: number, control: Control): Promise<Attempts> {
    const kept = await this.reuse(wanted, control);
    if (kept) return { gpus: kept, trials: [] };
    const trials: HostTrial[] = [];
    let best: Gpus | undefined;
    for (const offer of this.offers()) {
      const { trial, gpus } = await this.attempt(offer, wanted, false, control);
      trials.push(trial);
      if (gpus && (!best || !trial.software)) best = this.keep(gpus);
      else gpus?.host.close();
      if (this.hasHardwareOpen) break;
    }
    return { gpus: best, trials };
  }

  /** The first host with hardware. One that had none lately is not asked again. */
  async hardware(wanted: number, control: Control): Promise<Attempts> {
    const kept = this.hasHardwareOpen && (await this.reuse(wanted, control));
    if (kept) return { gpus: kept, trials: [] };
    const attempts: Attempts = { trials: [] };
    for (const offer of this.offers()) {
      const seen = this.records.read(keyOf(offer.name), isSighting);
      if (seen && this.isFresh(seen) && seen.software !== false) {
        attempts.trials.push(seen);
        attempts.recalled = true;
        continue;
      }
      const { trial, gpus } = await this.attempt(offer, wanted, true, control);
      attempts.trials.push(trial);
      if (gpus && !trial.software) return { ...attempts, gpus: this.keep(gpus) };
      gpus?.host.close();
    }
    return attempts;
  }

  /** Starts nothing. */
  hardwareSeen(): Sighting | undefined {
    return this.offers()
      .map(({ name }) => this.records.read(keyOf(name), isSighting))
      .find((seen) => seen?.software === false);
  }

  isFresh({ at }: Sighting): boolean {
    return Math.abs(this.clocks.date() - at) < TRUSTED_MS;
  }

  /** With `remembers`, it also lists the adapters. The caller must keep or close the host. */
  async attempt(
    offer: GpuHostOffer,
    wanted: number,
    remembers: boolean,
    control: Control,
  ): Promise<{ trial: HostTrial; gpus?: Gpus }> {
    const channel = this.connect(offer);
    try {
      const host = await OpenHost.open(offer.name, channel, this.clocks.elapsed, control);
      const gpus = { host, devices: await host.devices(wanted, control) };
      if (!remembers) return { trial: passedBy(host), gpus };
      return { trial: this.remember({ ...passedBy(host), adapters: await host.adapters(control) }), gpus };
    } catch (error) {
      channel.close();
      if (!(error instanceof GpuFailure)) throw error;
      const trial = { host: offer.name, failure: error.message };
      return { trial: remembers ? this.remember(trial) : trial };
    }
  }

  remember(trial: HostTrial): HostTrial {
    const mayPass =
      trial.failure && this.offers().some(({ name, comesAndGoes }) => name === trial.host && comesAndGoes);
    if (!mayPass) this.records.write(keyOf(trial.host), { ...trial, at: this.clocks.date() });
    return trial;
  }

  drop(host: OpenHost | undefined): void {
    host?.close();
    if (this.current === host) this.current = undefined;
  }

  close(): void {
    this.drop(this.current);
    this.early?.channel.close();
    this.early = undefined;
  }

  private connect(offer: GpuHostOffer): GpuChannel {
    const { early } = this;
    if (early?.name !== offer.name) return offer.connect();
    this.early = undefined;
    return early.channel;
  }

  private keep(gpus: Gpus): Gpus {
    this.drop(this.current);
    this.current = gpus.host;
    return gpus;
  }

  private async reuse(wanted: number, control: Control): Promise<Gpus | undefined> {
    const host = this.current;
    try {
      return host && { host, devices: await host.devices(wanted, control) };
    } catch (error) {
      if (!(error instanceof GpuFailure)) throw error;
      this.drop(host);
      return undefined;
    }
  }
}
