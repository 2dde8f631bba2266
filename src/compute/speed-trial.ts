// Times one small search on both backends, and says from that whether a job would gain from the GPU.
import type { Control } from '../base/control';
import { rounded } from '../base/wording';
import type { Backend, WorkKind } from './backend';

export interface Trial {
  kind: WorkKind;
  /** Such as "correlations of 1,000 columns and 1,000 rows". */
  title: string;
  /** In multiply-adds. */
  work: number;
  /** Draws the table, and gives the search to time. */
  prepare(): (backend: Backend, control: Control) => Promise<void>;
}

export interface Workload {
  /** The trial of its kind. */
  trial: Trial;
  /** In multiply-adds. */
  work: number;
  /** How often it is done, as in a bootstrap. */
  repeats: number;
}

export interface Timing {
  cpuSeconds: number;
  gpuSeconds: number;
  /** What the GPU costs once: starting its host, opening it and compiling the kernels. */
  startSeconds: number;
}

export interface Rivals {
  cpu: Backend;
  gpu: Backend;
  /** What the GPU's host took to start. */
  openingSeconds: number;
}

export interface Verdict {
  takesGpu: boolean;
  why: string;
}

export const TOO_SMALL = 'the job is too small to gain from a GPU';

/** A trial is four searches. Only a job that is several times all of them is held up for one. */
const TRIALS_IN_A_JOB = 20;

export function isTiming(value: Partial<Timing>): value is Timing {
  return [value.cpuSeconds, value.gpuSeconds, value.startSeconds].every(
    (time) => typeof time === 'number' && time >= 0,
  );
}

export function affordsTrial({ trial, work, repeats }: Workload): boolean {
  return work * repeats >= TRIALS_IN_A_JOB * trial.work;
}

/** Each backend runs twice, in turns. The first run warms it up, and shows what that costs. Nothing if the GPU fails. */
export async function runTrial(
  trial: Trial,
  { cpu, gpu, openingSeconds }: Rivals,
  clock: () => number,
  control: Control,
): Promise<Timing | undefined> {
  control.report({ message: `Timing the CPU and the GPU on ${trial.title}` });
  const quiet = control.withoutDeadline().reportingTo(() => {});
  const search = trial.prepare();
  const secondsOn = async (backend: Backend): Promise<number> => {
    const started = clock();
    await search(backend, quiet);
    return (clock() - started) / 1000;
  };
  const [coldCpu, coldGpu] = [await secondsOn(cpu), await secondsOn(gpu)];
  const [warmCpu, warmGpu] = [await secondsOn(cpu), await secondsOn(gpu)];
  if (gpu.report().backend !== 'gpu') return undefined;
  const gpuSeconds = Math.min(coldGpu, warmGpu);
  return { cpuSeconds: Math.min(coldCpu, warmCpu), gpuSeconds, startSeconds: openingSeconds + coldGpu - gpuSeconds };
}

export function inSeconds(seconds: number): string {
  return `${rounded(seconds, 2)} s`;
}

/** The time saved is taken to grow in step with the work. */
export function weigh(timing: Timing, { trial, work, repeats }: Workload, isStarted: boolean): Verdict {
  const { cpuSeconds, gpuSeconds, startSeconds } = timing;
  const times = `a trial took ${inSeconds(gpuSeconds)} on the GPU and ${inSeconds(cpuSeconds)} on the CPU`;
  const saved = ((cpuSeconds - gpuSeconds) * work * repeats) / trial.work;
  if (saved <= 0) return { takesGpu: false, why: times };
  if (isStarted || saved > startSeconds) return { takesGpu: true, why: times };
  const why = `${TOO_SMALL}, which would save about ${inSeconds(saved)} and takes ${inSeconds(startSeconds)} to start`;
  return { takesGpu: false, why };
}
