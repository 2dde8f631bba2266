import { Fault } from '../../base/fault';
import { spell, spellList, splitLag } from '../../base/names';
import type { Notice } from '../../base/notice';
import { counted } from '../../base/wording';
import type { Design } from '../../data/design';
import { directedCycle, topologicalOrder } from '../../graph/cycles';
import { spellEdge } from '../../graph/mixed-graph';
import { spellDefinition } from '../../language/print-equations';
import { spellState } from '../../model/states';
import { type CategoryFit, fittedExpression, fitVariable, type LinearFit } from '../../sem/fitted';
import { ON } from '../context';
import { codeNotices, designOf, droppedNotices, seriesNotices } from '../data/design';
import { refusePeriod } from '../graph/time';
import { defineQuestion, linesAnswer } from '../question';
import type { Subject } from '../subject';

/** Even a column of 0 and 1 comes out wrong if it is drawn from a Gaussian. */
const FEWEST_CODES = 2;

function obstacleIn(subject: Subject): string | undefined {
  const { graph } = subject;
  const cycle = directedCycle(graph);
  if (cycle) return `the cycle ${graph.spellWalk(cycle)}`;
  const other = graph.edges.find(([, mark]) => mark !== '->');
  if (other) return spellEdge(other);
  const latent = subject.withRole('latent');
  if (latent.length > 0) return `the latent ${spellList(graph.namesOf(latent))}`;
  return graph.size === 0 ? 'no nodes' : undefined;
}

function fitNotices(subject: Subject, design: Design, fits: readonly (LinearFit | CategoryFit)[]): Notice[] {
  const notices: Notice[] = [];
  for (const { name } of fits) {
    const category = design.category(name);
    if (!category || category.numbers) continue;
    const codes = category.levels.map((level, code) => `${code} for ${spellState(level)}`);
    notices.push({ code: 'assumed', message: `In the equations, ${spell(name)} is ${codes.join(', ')}.` });
  }
  const separated = fits.filter((each) => 'separated' in each && each.separated).map(({ name }) => name);
  if (separated.length > 0)
    notices.push({
      code: 'separation',
      message: `For some values of the parents, a level of ${spellList(separated)} never occurs. A weak prior keeps those coefficients finite, and their sizes mean little.`,
    });
  const selected = subject.graph.namesOf(subject.withRole('selected'));
  if (selected.length > 0)
    notices.push({
      code: 'among-selected',
      message: `The equations describe the rows selected on ${spellList(selected)}, and may not hold in the population.`,
    });
  if (design.data.kind === 'matrix')
    notices.push({ code: 'assumed', message: 'A matrix has no means, so every mean is taken to be 0.' });
  return notices;
}

export const fit = defineQuestion({
  name: 'fit',
  usage: 'fit',
  help: 'Equations for the DAG from the data: linear for a measurement, and logistic for a category.',
  form: 'nothing',
  options: ON,
  async run(call, context) {
    const dataset = await context.engine.dataset();
    const subject = await context.subject(call);
    const { graph } = subject;
    subject.refuseAncestral('Least squares needs a DAG', 'Draw the DAG, or ask `effect` for one effect.');
    const obstacle = obstacleIn(subject);
    if (obstacle)
      throw new Fault(
        'unsupported',
        `Least squares needs a DAG of measured variables, and this graph has ${obstacle}. Draw one, or insert a sampled DAG.`,
      );
    refusePeriod(subject, 'fit');
    const design = designOf(context.model, dataset, graph.names);
    const present = graph.namesOf(topologicalOrder(graph)).filter((name) => splitLag(name).lag === 0);
    const fits: (LinearFit | CategoryFit)[] = [];
    for (const name of present) {
      await context.control.pause();
      const found = fitVariable(design, name, graph.namesOf(graph.parents(graph.index(name))));
      if (!found)
        throw new Fault(
          'collinear-columns',
          `${spell(name)} cannot be fitted: its parents are collinear or constant, or the rows are too few.`,
          [name],
        );
      fits.push(found);
    }
    const lines = fits.map((each) => spellDefinition({ name: each.name, expression: fittedExpression(design, each) }));
    const answer = linesAnswer(lines, `${counted(fits.length, 'equation')} from ${counted(design.data.rows, 'row')}`);
    const notices = [
      ...fitNotices(subject, design, fits),
      ...droppedNotices(design),
      ...codeNotices(context.model, design, present, FEWEST_CODES),
      ...seriesNotices(dataset, design, graph.names),
    ];
    return { ...answer, json: { ...answer.json, equations: fits }, notices };
  },
});
