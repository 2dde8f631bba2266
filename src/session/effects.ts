// The Effect tab's job, and its figures for the command and the API.
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import type { Source } from '../formats/open';
import type { Printable } from '../picture/print/drawing';
import { type Depth, type EffectView, effectView } from '../questions/effect-view/effect-view';
import { type EffectFigure, effectFigure, mainRow } from '../questions/effect-view/figures';
import { besideFile } from './files';
import type { Session } from './session';

/** Some twenty models are fitted, at each pause in the typing. */
const MOST_UNASKED = { bytes: 3 * 2 ** 20, rows: 50_000 };

/** Every estimate if that is cheap, and else none. */
export async function unaskedDepth(session: Session, source: Source, control: Control): Promise<Depth> {
  const { data } = source.model;
  if (!data) return 'none';
  const path = besideFile(source.path, data.path);
  try {
    if ((await session.files.open(path)).size > MOST_UNASKED.bytes) return 'none';
    const { dataset } = await session.tables.load(path, data.options, control);
    return dataset.data.kind === 'table' && dataset.data.rows > MOST_UNASKED.rows ? 'none' : 'all';
  } catch (thrown) {
    // The estimates meet the same fault, and tell of it.
    if (thrown instanceof Fault) return 'all';
    throw thrown;
  }
}

function whyNot(name: EffectFigure, view: EffectView): string {
  if (name === 'formula' || name === 'hedge') return view.identified.sentence;
  const main = mainRow(view);
  if (!main || name === 'forest') return view.refusal ?? 'Nothing could be estimated.';
  const weighted = view.rows.find(({ method, heading }) => method === 'ipw' && heading === main.heading);
  return weighted?.refusal?.message ?? 'It needs an exposure with two values, and a set to adjust for.';
}

/** The notices of the main estimate are added to the source's remarks. */
export async function figureOfEffect(
  session: Session,
  source: Source,
  name: EffectFigure,
  control: Control,
): Promise<Printable> {
  const view = await effectView(
    session.context(source, control),
    name === 'formula' || name === 'hedge' ? 'none' : 'all',
  );
  const figure = effectFigure(name, view);
  if (!figure) throw new Fault('cannot-write', `There is no ${name} figure to draw. ${whyNot(name, view)}`);
  for (const { code, message } of mainRow(view)?.report?.notices ?? []) session.remarksOn(source).say(code, message);
  return figure;
}
