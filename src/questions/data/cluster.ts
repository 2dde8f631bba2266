import { range } from '../../base/collections';
import { Fault } from '../../base/fault';
import { claimName, spell } from '../../base/names';
import { options } from '../../base/options';
import { counted, grouped, rounded } from '../../base/wording';
import { kMeans, STARTS } from '../../data/k-means';
import { type Points, rowPoints, variablePoints } from '../../data/points';
import { namesOf, tableOf } from '../../data/table';
import { blockLine } from '../../language/print';
import { clusterPlots } from '../../picture/cluster-plots';
import { SEED } from '../../search/options';
import { aligned, brief, defineQuestion } from '../question';
import { requireColumns } from './columns';

export const CLUSTER_OPTIONS = options({
  over: {
    type: 'choice',
    choices: ['rows', 'variables'],
    default: 'rows',
    help: 'What to cluster. Variables go by their correlation, whatever its sign.',
  },
  start: {
    type: 'choice',
    choices: STARTS,
    default: 'plus-plus',
    help: 'The first centres: by k-means++, random points, or the means of random clusters.',
  },
  restarts: {
    type: 'integer',
    least: 1,
    most: 10_000,
    default: 10,
    help: 'The number of runs, of which the best is kept.',
  },
  iterations: { type: 'integer', least: 1, default: 100, help: 'The most iterations of a run.' },
  scale: { type: 'boolean', default: false, help: 'Divide each column by its standard deviation first.' },
  columns: { type: 'names', help: 'The only columns to use.' },
  ...SEED,
});

export const cluster = defineQuestion({
  name: 'cluster',
  usage: 'cluster 3',
  help: 'k-means over the rows or the variables.',
  form: 'count',
  options: CLUSTER_OPTIONS,
  async run({ count: k = 0, options }, context) {
    const dataset = await context.engine.dataset();
    const signless = options.over === 'variables';
    const wanted = options.columns ?? namesOf(dataset.data).filter((name) => !dataset.rowColumns?.includes(name));
    requireColumns(dataset, wanted);
    const space = signless
      ? variablePoints(dataset.data, new Set(wanted))
      : rowPoints(tableOf(dataset, 'Clustering rows'), new Set(wanted), options.scale);
    if (k < 1 || k > space.points.length)
      throw new Fault(
        'bad-question',
        `There are ${counted(space.points.length, signless ? 'variable' : 'complete row')}, so the number of clusters must be from 1 to that, not ${k}.`,
      );
    const found = await kMeans(space.points, k, { ...options, signless }, context.control);
    const clusters: Points['ids'][] = range(k).map(() => []);
    for (const [index, id] of space.ids.entries()) clusters[found.labels[index]].push(id);
    const centers = found.centers.map(space.restore);
    const taken = new Set([...namesOf(dataset.data), ...context.model.variables.keys()]);
    const lines = signless
      ? clusters.map((members, index) =>
          blockLine({ name: claimName(`L${index + 1}`, taken), members: members.map((member) => [String(member)]) }),
        )
      : [];
    const summary = `${counted(k, 'cluster')} of ${brief(clusters.map(({ length }) => grouped(length)))} ${options.over}${found.converged ? '' : ', not yet settled'}`;
    const notices = [...space.notices];
    if (!found.converged)
      notices.push({
        code: 'assumed',
        message: `The clusters had not settled after ${counted(found.iterations, 'iteration')}. Raise iterations.`,
      });
    const table = (): string[] =>
      aligned([
        ['cluster', 'rows', ...space.names.map(spell)],
        ...centers.map((center, index) => [
          String(index + 1),
          grouped(clusters[index].length),
          ...center.map((value) => rounded(value, 4)),
        ]),
      ]);
    return {
      json: {
        clusters,
        centers,
        columns: space.names,
        iterations: found.iterations,
        converged: found.converged,
        inertia: found.inertia,
      },
      summary,
      details: () => [`${summary}, after ${counted(found.iterations, 'iteration')}`, ...(signless ? lines : table())],
      notices: notices.length > 0 ? notices : undefined,
      insert: signless ? lines.join('\n') : undefined,
      plots: signless ? undefined : () => clusterPlots(space, found),
    };
  },
});
