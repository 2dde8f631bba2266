// Joins the searches to the machine that they run on.
import type { Control } from '../base/control';
import type { Backend, WorkKind } from '../compute/backend';
import type { Machine } from '../compute/machine';
import { type Survey, type SurveyRequest, survey } from '../compute/survey';
import type { Backends } from '../search/backends';
import { resamplesOf } from '../search/bootstrap';
import type { SearchSettings } from '../search/options';
import { SOFTWARE_TRIALS, TRIALS } from '../search/trials';

/** The resamples of a search stay on its GPU, and so on the CPU once that has failed. */
export function backendsOf(machine: Machine, settings: SearchSettings, trials = TRIALS): Backends {
  const gpus = new Map<WorkKind, Backend>();
  return {
    async best(kind, work, control) {
      const repeats = 1 + (settings.bootstrap > 0 ? resamplesOf(settings).length : 0);
      const backend =
        gpus.get(kind) ?? (await machine.backendFor(settings, { trial: trials[kind], work, repeats }, control));
      if (backend.report().backend === 'gpu') gpus.set(kind, backend);
      return backend;
    },
    cpu: (why) => machine.cpu(settings, why),
  };
}

export function surveyDevices(machine: Machine, request: SurveyRequest, control: Control): Promise<Survey> {
  return survey(machine, { hardware: Object.values(TRIALS), software: SOFTWARE_TRIALS }, request, control);
}
