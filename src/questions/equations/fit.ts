import { Fault } from '../../base/fault';
import { spell, spellList, splitLag } from '../../base/names';
import { counted } from '../../base/wording';
import { momentsOf, regress } from '../../data/regression';
import { directedCycle, topologicalOrder } from '../../graph/cycles';
import { spellEdge } from '../../graph/mixed-graph';
import { spellDefinition } from '../../language/print-equations';
import { NOWHERE } from '../../model/problem';
import { prepareSample } from '../../search/sample';
import { DEFAULT_SETTINGS } from '../../search/settings';
import type { Definition, Expression } from '../../sem/expression';
import { callOf, chainOf, constant, reference } from '../../sem/expression';
import { lagsIn, requireColumns } from '../data/columns';
import type { Question } from '../question';
import { linesAnswer, ON } from '../question';

const DIGITS = 6;

function short(value: number): Expression {
  return constant(Number(value.toPrecision(DIGITS)));
}

export const fit: Question = {
  name: 'fit',
  usage: 'fit',
  help: "A linear model for the DAG, by least squares on the data: each variable's coefficients and error.",
  form: 'nothing',
  options: ON,
  async run(call, context) {
    const dataset = await context.engine.dataset();
    const subject = await context.subject(call);
    const { graph } = subject;
    const cycle = directedCycle(graph);
    const other = graph.edges.find(([, mark]) => mark !== '->');
    const latent = subject.withRole('latent');
    const obstacle = cycle
      ? `the cycle ${graph.spellWalk(cycle)}`
      : other
        ? spellEdge(other)
        : latent.length > 0
          ? `the latent ${spellList(graph.namesOf(latent))}`
          : graph.size === 0
            ? 'no nodes'
            : undefined;
    if (obstacle)
      throw new Fault(
        'unsupported',
        `Least squares needs a DAG of measured variables, and this graph has ${obstacle}. Draw one, or insert a sampled DAG.`,
      );
    requireColumns(dataset, graph.names);
    const sample = prepareSample(
      dataset,
      { ...DEFAULT_SETTINGS, test: 'fisher-z', lags: lagsIn(graph.names) },
      graph.names,
    );
    const { data } = sample;
    const fits = graph
      .namesOf(topologicalOrder(graph))
      .filter((name) => splitLag(name).lag === 0)
      .map((name) => {
        const parents = graph.namesOf(graph.parents(graph.index(name)));
        const moments = momentsOf(
          data.kind === 'matrix'
            ? data
            : {
                ...data,
                columns: data.columns.filter((column) => column.name === name || parents.includes(column.name)),
              },
        );
        const found = regress(moments, name, parents);
        if (!found)
          throw new Fault(
            'collinear-columns',
            `${spell(name)} cannot be fitted: its parents are collinear or constant, or the rows are too few.`,
            [name],
          );
        const meanOf = (variable: string): number => moments.means?.[moments.names.indexOf(variable)] ?? 0;
        const intercept = parents.reduce(
          (left, parent, index) => left - found.coefficients[index] * meanOf(parent),
          meanOf(name),
        );
        return {
          name,
          parents,
          intercept,
          coefficients: found.coefficients,
          standardErrors: found.standardErrors,
          errorVariance: found.residualDeviation ** 2,
        };
      });
    const definitions = fits.map(({ name, parents, intercept, coefficients, errorVariance }): Definition => {
      const terms = parents.map((parent, index) => chainOf('*', [short(coefficients[index]), reference(parent)]));
      const offset = terms.length > 0 && intercept !== 0 ? [short(intercept)] : [];
      const noise = callOf('Normal', terms.length > 0 ? 0 : short(intercept), short(Math.sqrt(errorVariance)));
      return { name, expression: chainOf('+', [...offset, ...terms, noise]), span: NOWHERE };
    });
    const answer = linesAnswer(
      definitions.map((definition) => spellDefinition(definition)),
      `${counted(fits.length, 'equation')} from ${counted(data.rows, 'row')}`,
      sample.warnings,
    );
    return { ...answer, json: { ...answer.json, equations: fits } };
  },
};
