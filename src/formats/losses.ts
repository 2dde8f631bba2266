// Writing a model in a format, with a word on each part that it leaves out.

import { Fault } from '../base/fault';
import type { Model } from '../model/model';
import { FEATURES } from './features';
import type { Format } from './format';

/** The text of a model in a format, with a sentence for each thing that was left out or changed. */
export function writeFormat(format: Format, model: Model): { text: string; losses: string[] } {
  if (!format.write) throw new Fault('bad-option', `${format.title} can be read, but not written.`);
  const { holds } = format;
  const lacking = holds
    ? Object.entries(FEATURES)
        .filter(([feature, [, isIn]]) => !holds.some((held) => held === feature) && isIn(model))
        .map(([, [what]]) => what)
    : [];
  const losses = new Set(
    lacking.length > 0 ? [`${format.title} cannot hold, and the file lacks: ${lacking.join('; ')}.`] : [],
  );
  const text = format.write(model, (message) => losses.add(message));
  return { text, losses: [...losses] };
}
