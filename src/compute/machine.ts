import { realpathSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { counted } from '../base/wording';
import type { Backend } from './backend';
import { CpuBackend } from './cpu/cpu-backend';
import { Pool } from './cpu/pool';
import { dawnChannel, nodeOnPath } from './dawn-channel';
import type { GpuChannel } from './gpu/commands';
import { GpuDevice, GpuFailure } from './gpu/device';
import { GpuBackend } from './gpu/gpu-backend';

export interface ComputeRequest {
  backend: 'auto' | 'cpu' | 'gpu';
  threads?: number;
  devices: number;
  /** In megabytes. */
  memory?: number;
}

/** Somewhere that the WGSL kernels might run. */
export interface GpuHostOffer {
  name: string;
  connect(): GpuChannel;
}

export interface HostTrial {
  host: string;
  /** The adapter that passed the self-test, if one did. */
  adapter?: string;
  software?: boolean;
  failure?: string;
}

export interface Survey {
  threads: number;
  trials: HostTrial[];
  /** What a large job would run on. */
  chosen: string;
}

interface OpenHost {
  name: string;
  channel: GpuChannel;
  devices: GpuDevice[];
}

/** Below this many multiply-adds a thread, the CPU is done before a GPU has started and been given the data. */
const WORK_WORTH_A_GPU = 5e9;

export function dawnOffers(assets: string): GpuHostOffer[] {
  const offers = [{ name: 'Dawn', connect: () => dawnChannel(assets, process.execPath) }];
  // Electron's Node refuses the external buffers that Dawn reads results into; a plain Node does not.
  const plain = nodeOnPath();
  if (!plain || realpathSync(plain) === realpathSync(process.execPath)) return offers;
  return [...offers, { name: 'Dawn under the Node on PATH', connect: () => dawnChannel(assets, plain) }];
}

/** The threads and GPUs of this machine. They stay warm between jobs. */
export class Machine {
  private startedPool?: Pool;
  private host?: OpenHost;

  /** `offers` are tried in order. */
  constructor(
    readonly assets: string,
    private readonly offers: () => GpuHostOffer[] = () => dawnOffers(assets),
  ) {}

  private get pool(): Pool {
    this.startedPool ??= new Pool(this.assets);
    return this.startedPool;
  }

  static threadsFor({ threads }: Pick<ComputeRequest, 'threads'>): number {
    return threads ?? Math.min(availableParallelism(), 32);
  }

  /** For a search of a file of this size. A number takes about as many bytes in a kernel as in text, and the tests up to twice that. */
  warmUp(request: Pick<ComputeRequest, 'threads' | 'memory'>, fileBytes: number): void {
    const bytes = Math.min(
      fileBytes + Math.min(2 * fileBytes, 2 ** 25),
      2 ** 27,
      (request.memory ?? Infinity) * 2 ** 20,
    );
    this.pool.warmUp(Machine.threadsFor(request), bytes);
  }

  cpu(request: Pick<ComputeRequest, 'threads' | 'memory'>, why: string): CpuBackend {
    const threads = Machine.threadsFor(request);
    const resources = { pool: this.pool, threads, memoryBytes: (request.memory ?? Infinity) * 2 ** 20 };
    return new CpuBackend(resources, `WebAssembly on ${counted(threads, 'thread')}: ${why}.`);
  }

  /** `work` is the job's size in multiply-adds. */
  async backendFor(request: ComputeRequest, work: number, control: Control): Promise<Backend> {
    if (request.backend === 'cpu') return this.cpu(request, 'the CPU was asked for');
    const forced = request.backend === 'gpu';
    if (!forced && work < WORK_WORTH_A_GPU * Machine.threadsFor(request))
      return this.cpu(request, 'the job is too small to gain from a GPU');
    const trials = await this.openHost(request.devices, forced, control);
    if (!this.host) {
      const tried = trials.map(describeTrial).join('; ');
      if (forced) throw new Fault('no-gpu', `No GPU can be used (${tried}). Set backend to auto or cpu.`);
      return this.cpu(request, `no hardware GPU was found (${tried})`);
    }
    const devices = this.host.devices.slice(0, request.devices);
    const adapters = devices.map(({ info }) => (info.software ? `${info.name} (software)` : info.name)).join(', ');
    const why = forced ? 'the GPU was asked for' : 'the job is large and the self-test passed';
    return new GpuBackend(devices, this.cpu(request, why), `${this.host.name} on ${adapters}: ${why}.`, () =>
      this.closeHost(),
    );
  }

  /** Keeps the first host with hardware, or failing that and if allowed, the first with a software adapter. */
  private async openHost(count: number, allowSoftware: boolean, control: Control): Promise<HostTrial[]> {
    const open = this.host?.devices ?? [];
    if (open.length >= count && (allowSoftware || !open[0].info.software)) return [];
    this.closeHost();
    const trials: HostTrial[] = [];
    for (const offer of this.offers()) {
      const { trial, host } = await tryHost(offer, count, control);
      trials.push(trial);
      if (host && (!trial.software || (allowSoftware && !this.host))) {
        this.closeHost();
        this.host = host;
        if (!trial.software) break;
      } else host?.channel.close();
    }
    return trials;
  }

  /** Tries every host. */
  async survey(control: Control): Promise<Survey> {
    this.closeHost();
    const trials: HostTrial[] = [];
    for (const offer of this.offers()) {
      const { trial, host } = await tryHost(offer, 1, control);
      host?.channel.close();
      trials.push(trial);
    }
    return {
      threads: Machine.threadsFor({}),
      trials,
      chosen: trials.find((trial) => trial.software === false)?.host ?? 'CPU',
    };
  }

  private closeHost(): void {
    this.host?.channel.close();
    this.host = undefined;
  }

  async close(): Promise<void> {
    this.closeHost();
    await this.startedPool?.close();
  }
}

async function tryHost(
  offer: GpuHostOffer,
  count: number,
  control: Control,
): Promise<{ trial: HostTrial; host?: OpenHost }> {
  const channel = offer.connect();
  try {
    const devices: GpuDevice[] = [];
    while (devices.length < count) devices.push(await GpuDevice.open(channel, devices.length, control));
    const { name, software } = devices[0].info;
    return { trial: { host: offer.name, adapter: name, software }, host: { name: offer.name, channel, devices } };
  } catch (error) {
    channel.close();
    if (error instanceof GpuFailure) return { trial: { host: offer.name, failure: error.message } };
    throw error;
  }
}

function describeTrial({ host, adapter, software, failure }: HostTrial): string {
  return `${host}: ${failure ?? `${adapter}${software ? ', a software adapter,' : ''} passed the self-test`}`;
}

export function describeSurvey({ threads, trials, chosen }: Survey): string[] {
  const software =
    chosen === 'CPU' && trials.some((trial) => trial.software)
      ? ' A software adapter is slower than the CPU, so only backend = gpu uses one.'
      : '';
  return [
    `CPU: WebAssembly SIMD on ${counted(threads, 'thread')}.`,
    ...trials.map((trial) => `${describeTrial(trial)}.`),
    `backend = auto runs ${chosen === 'CPU' ? 'every job on the CPU' : `large jobs on ${chosen}, and small ones on the CPU`}.${software}`,
  ];
}
