// What `causal devices` finds, and says.
import type { Control } from '../base/control';
import { counted, joined } from '../base/wording';
import type { WorkKind } from './backend';
import { describeTrial, type Gpus, type HostTrial } from './gpu-hosts';
import { contestOf, FAILED_TRIAL, Machine } from './machine';
import { inSeconds, type Timing, type Trial } from './speed-trial';

export interface HostTiming extends Timing {
  host: string;
  adapter: string;
  /** If so, the times say nothing of a GPU. */
  software: boolean;
  kind: WorkKind;
  job: string;
}

export interface Survey {
  threads: number;
  trials: HostTrial[];
  /** Of the host that a search would take: just made, or else kept from earlier. */
  timings: HostTiming[];
  /** What a large job would run on, unless a trial that is still to come speaks against it. */
  chosen: string;
}

export interface SurveyRequest {
  /** Run the trials, on a software adapter too. */
  bench?: boolean;
  threads?: number;
}

/** Tries every host afresh, which renews what `auto` remembers of them. */
export async function survey(
  machine: Machine,
  trialsFor: Record<'hardware' | 'software', readonly Trial[]>,
  request: SurveyRequest,
  control: Control,
): Promise<Survey> {
  const found: Survey = { threads: Machine.threadsFor(request), trials: [], timings: [], chosen: 'CPU' };
  const opened: Gpus[] = [];
  try {
    for (const offer of machine.hosts.offers()) {
      const { trial, gpus } = await machine.hosts.attempt(offer, 1, true, control);
      found.trials.push(trial);
      if (gpus) opened.push(gpus);
    }
    const best = opened.find(({ host }) => !host.first.software) ?? (request.bench ? opened.at(0) : undefined);
    if (!best) return found;
    const { name: host, first } = best.host;
    const kinds = trialsFor[first.software ? 'software' : 'hardware'];
    for (const trial of kinds) {
      const timing = request.bench
        ? await machine.time(best, request, trial, control)
        : machine.timings.kept(contestOf(best, request, trial));
      if (request.bench && !timing) return { ...found, trials: [...found.trials, { host, failure: FAILED_TRIAL }] };
      const job = { host, adapter: first.name, software: first.software, kind: trial.kind, job: trial.title };
      if (timing) found.timings.push({ ...job, ...timing });
    }
    const mayWin = found.timings.length < kinds.length || found.timings.some(favoursGpu);
    return { ...found, chosen: mayWin && !first.software ? host : 'CPU' };
  } finally {
    for (const { host } of opened) host.close();
  }
}

function favoursGpu({ cpuSeconds, gpuSeconds }: Timing): boolean {
  return gpuSeconds < cpuSeconds;
}

function describeAdapters({ host, adapters = [] }: HostTrial): string[] {
  const names = adapters.map(({ name, details }) => (details ? `${name} (${details})` : name));
  return names.length > 1 ? [`${host} offers ${counted(names.length, 'adapter')}: ${joined(names)}.`] : [];
}

function describeTiming({ job, adapter, cpuSeconds, gpuSeconds, startSeconds }: HostTiming): string {
  const onGpu = `${inSeconds(gpuSeconds)} on ${adapter}, which takes ${inSeconds(startSeconds)} to start`;
  return `PC on ${job}: ${inSeconds(cpuSeconds)} on the CPU, and ${onGpu}.`;
}

function describeChoice({ trials, timings, chosen }: Survey): string {
  if (chosen === 'CPU') {
    const isSoftware = trials.some(({ software }) => software) && !trials.some(({ software }) => software === false);
    const note = isSoftware ? ' A software adapter is slower than the CPU, so only backend = gpu uses one.' : '';
    return `backend = auto runs every job on the CPU.${note}`;
  }
  const wins = timings.filter(favoursGpu).map(({ kind }) => kind);
  if (wins.length > 0) return `backend = auto runs large jobs of ${joined(wins)} on ${chosen}.`;
  return `backend = auto takes ${chosen} for a large job only if a trial shows it to be faster than the CPU.`;
}

export function describeSurvey(survey: Survey, benched = false): string[] {
  const { threads, trials, timings } = survey;
  return [
    `CPU: WebAssembly SIMD on ${counted(threads, 'thread')}.`,
    ...trials.flatMap((trial) => [`${describeTrial(trial)}.`, ...describeAdapters(trial)]),
    ...timings.map(describeTiming),
    ...(timings.some(({ software }) => software)
      ? ["That adapter is software that runs on the CPU, so its times say nothing of a GPU's speed."]
      : []),
    ...(benched && timings.length === 0 ? ['No adapter works, so nothing was timed.'] : []),
    describeChoice(survey),
  ];
}
