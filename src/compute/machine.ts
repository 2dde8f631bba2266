import { availableParallelism } from 'node:os';
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { counted } from '../base/wording';
import type { Backend } from './backend';
import { CpuBackend } from './cpu/cpu-backend';
import { Pool } from './cpu/pool';
import { DeviceRecords } from './device-records';
import { GpuBackend } from './gpu/gpu-backend';
import {
  type Attempts,
  type Clocks,
  dawnOffers,
  describeTrial,
  type GpuHostOffer,
  GpuHosts,
  type Gpus,
} from './gpu-hosts';
import { affordsTrial, type Timing, TOO_SMALL, type Trial, type Workload, weigh } from './speed-trial';
import { type Contest, Timings } from './timings';

export { dawnOffers, type GpuHostOffer };

export interface ComputeRequest {
  backend: 'auto' | 'cpu' | 'gpu';
  threads?: number;
  devices: number;
  /** In megabytes. */
  memory?: number;
}

type CpuRequest = Pick<ComputeRequest, 'threads' | 'memory'>;

const REAL_CLOCKS: Clocks = { elapsed: () => performance.now(), date: Date.now };

export const FAILED_TRIAL = 'the GPU failed in its trial';

export function contestOf({ host, devices }: Gpus, request: CpuRequest, trial: Trial): Contest {
  return { host: host.name, adapters: devices.map(({ info }) => info), threads: Machine.threadsFor(request), trial };
}

function describeAttempts({ trials, recalled }: Attempts): string {
  return [...trials.map(describeTrial), ...(recalled ? ['as seen earlier: causal devices looks again'] : [])].join(
    '; ',
  );
}

/** The threads and GPUs of this machine. They stay warm between jobs. */
export class Machine {
  private startedPool?: Pool;
  readonly hosts: GpuHosts;
  readonly timings: Timings;

  /** `offers` are tried in order. */
  constructor(
    readonly assets: string,
    offers: () => GpuHostOffer[] = () => dawnOffers(assets),
    records = new DeviceRecords(),
    clocks = REAL_CLOCKS,
  ) {
    this.hosts = new GpuHosts(offers, records, clocks);
    this.timings = new Timings(records, clocks.elapsed);
  }

  private get pool(): Pool {
    this.startedPool ??= new Pool(this.assets);
    return this.startedPool;
  }

  static threadsFor({ threads }: Pick<ComputeRequest, 'threads'>): number {
    return threads ?? Math.min(availableParallelism(), 32);
  }

  /** For a search of a file of this size. A number takes about as many bytes in a kernel as in text, and the tests up to twice that. */
  warmUp(request: CpuRequest & Partial<ComputeRequest>, fileBytes: number): void {
    if (request.backend === 'gpu') {
      this.hosts.startEarly();
      return;
    }
    const bytes = Math.min(
      fileBytes + Math.min(2 * fileBytes, 2 ** 25),
      2 ** 27,
      (request.memory ?? Infinity) * 2 ** 20,
    );
    this.pool.warmUp(Machine.threadsFor(request), bytes);
  }

  cpu(request: CpuRequest, why: string): CpuBackend {
    const threads = Machine.threadsFor(request);
    const resources = { pool: this.pool, threads, memoryBytes: (request.memory ?? Infinity) * 2 ** 20 };
    return new CpuBackend(resources, `WebAssembly on ${counted(threads, 'thread')}: ${why}.`);
  }

  private gpu({ host, devices }: Gpus, request: CpuRequest & Partial<ComputeRequest>, why: string): GpuBackend {
    const names = devices.map(({ info: { name, software } }) => (software ? `${name} (software)` : name));
    const { devices: wanted = 1 } = request;
    const shortfall =
      devices.length < wanted
        ? ` ${wanted} devices were asked for, but it offers only ${counted(devices.length, 'distinct adapter')}.`
        : '';
    const reason = `${host.name} on ${names.join(', ')}: ${why}.${shortfall}`;
    return new GpuBackend(devices, this.cpu(request, why), reason, () => this.hosts.drop(host));
  }

  async backendFor(request: ComputeRequest, job: Workload, control: Control): Promise<Backend> {
    if (request.backend === 'cpu') return this.cpu(request, 'the CPU was asked for');
    if (request.backend === 'auto') {
      const why = this.reasonToStayOnCpu(request, job);
      return why ? this.cpu(request, why) : this.faster(request, job, control);
    }
    const attempts = await this.hosts.any(request.devices, control);
    if (attempts.gpus) return this.gpu(attempts.gpus, request, 'the GPU was asked for');
    throw new Fault('no-gpu', `No GPU can be used (${describeAttempts(attempts)}). Set backend to auto or cpu.`);
  }

  /** What can be said without starting a host. */
  private reasonToStayOnCpu(request: ComputeRequest, job: Workload): string | undefined {
    // A trial says nothing of a job that is smaller than itself.
    if (job.work < job.trial.work) return TOO_SMALL;
    const seen = this.hosts.hardwareSeen();
    const adapters = seen?.adapters?.slice(0, request.devices) ?? [];
    const timing =
      seen && this.timings.kept({ host: seen.host, adapters, threads: Machine.threadsFor(request), trial: job.trial });
    if (!timing) return affordsTrial(job) ? undefined : TOO_SMALL;
    const { takesGpu, why } = weigh(timing, job, this.hosts.hasHardwareOpen);
    const looksAgain = !this.hosts.isFresh(seen) && affordsTrial(job);
    return takesGpu || looksAgain ? undefined : why;
  }

  private async faster(request: ComputeRequest, job: Workload, control: Control): Promise<Backend> {
    const wasOpen = this.hosts.hasHardwareOpen;
    const attempts = await this.hosts.hardware(request.devices, control);
    const { gpus } = attempts;
    if (!gpus) return this.cpu(request, `no hardware GPU was found (${describeAttempts(attempts)})`);
    const timing =
      this.timings.kept(contestOf(gpus, request, job.trial)) ?? (await this.time(gpus, request, job.trial, control));
    if (!timing) return this.cpu(request, FAILED_TRIAL);
    const { takesGpu, why } = weigh(timing, job, true);
    if (takesGpu) return this.gpu(gpus, request, why);
    if (!wasOpen) this.hosts.drop(gpus.host);
    return this.cpu(request, why);
  }

  /** Runs a trial and keeps its outcome. Nothing if the GPU fails. */
  async time(gpus: Gpus, request: CpuRequest, trial: Trial, control: Control): Promise<Timing | undefined> {
    const { name, openingSeconds } = gpus.host;
    const rivals = { cpu: this.cpu(request, ''), gpu: this.gpu(gpus, request, ''), openingSeconds };
    const timing = await this.timings.measure(contestOf(gpus, request, trial), rivals, control);
    if (!timing) this.hosts.remember({ host: name, failure: FAILED_TRIAL });
    return timing;
  }

  async close(): Promise<void> {
    this.hosts.close();
    await this.startedPool?.close();
  }
}
