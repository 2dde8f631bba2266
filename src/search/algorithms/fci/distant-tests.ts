// FCI's second round of tests. A hidden cause can leave a pair that only a set with distant members separates.
// Each size of set is one level, as in PC, with Possible-D-SEP in place of the neighbours.
import type { Control } from '../../../base/control';
import { Fault } from '../../../base/fault';
import { LIMITS } from '../../../base/limits';
import { spell } from '../../../base/names';
import { counted, grouped } from '../../../base/wording';
import { CANDIDATE, type Level, OPEN } from '../../../compute/level';
import type { Adjacency } from '../../../graph/adjacency';
import type { Marking } from '../../../graph/pag-rules/marking';
import { type IndependenceTest, Judge } from '../../tests/independence-test';
import { batchSizeFor, endingBefore } from '../pc/adjacency-search';
import { stableScan } from '../pc/batched-levels';
import { type LevelPlan, planOf } from '../pc/level-plan';
import { adviceOnCost, whileWaiting } from '../pc/notices';
import type { TestSettings } from '../pc/options';
import { separatingSetIn } from '../pc/skeleton';
import { possibleDSep } from './possible-d-sep';
import type { PrunedSkeleton } from './pruned-skeleton';

/** Each is some hours of work. */
function mostTestsWith({ levels, isCostly }: IndependenceTest): number {
  if (levels) return LIMITS.quickTests;
  return isCostly ? LIMITS.costlyTests : LIMITS.slowTests;
}

export class DistantTests {
  private readonly judge: Judge;
  private testsBefore = 0;

  constructor(
    private readonly test: IndependenceTest,
    private readonly skeleton: PrunedSkeleton,
    private readonly settings: TestSettings,
    private readonly control: Control,
  ) {
    this.judge = new Judge(test, settings.alpha);
  }

  /** `colliders` has the marks of the knowledge and the colliders on the skeleton as it is. */
  async run(colliders: Marking): Promise<void> {
    const { skeleton, test, settings, control } = this;
    control.report({ message: 'Finding Possible-D-SEP' });
    const graphs = await possibleDSep(colliders, control, this.sizeGuard());
    if (settings.timeout === undefined) this.refuseEndless(graphs);
    for (let size = 1, open = graphs; open.length > 0; size++) {
      const unfinished: Adjacency[] = [];
      for (const graph of open) {
        const plan = planOf(this.levelOn(graph, size));
        const ending = endingBefore(plan, test, settings, control);
        if (ending && ending !== 'complete') skeleton.ending = ending;
        if (ending) continue;
        await this.scan(plan);
        unfinished.push(graph);
      }
      open = unfinished;
    }
    if (control.expired) skeleton.ending = 'timeout';
  }

  private sizeGuard(): (node: number, size: number) => void {
    let total = 0;
    return (node, size) => {
      total += size;
      if (total <= LIMITS.possibleDSep) return;
      const example = `${spell(this.skeleton.knowledge.names[node])} has ${grouped(size)}`;
      const finding = `The Possible-D-SEP sets have more than ${grouped(LIMITS.possibleDSep)} members in all; ${example}.`;
      throw new Fault('too-large', `${finding} Search with rfci, which needs no such sets.`);
    };
  }

  private levelOn(graph: Adjacency, size: number): Level {
    const { knowledge, first } = this.skeleton;
    const roles = new Uint8Array(graph.neighbors.length);
    const hasNewSets = new Uint8Array(graph.size);
    graph.forEachSlot((node, other) => {
      if (!first.graph.adjacent(node, other) || knowledge.opposes(other, node)) hasNewSets[node] = 1;
    });
    graph.forEachSlot((node, other, slot) => {
      if (hasNewSets[node] && !knowledge.isInLaterTier(other, node)) roles[slot] |= CANDIDATE;
      if (this.skeleton.graph.adjacent(node, other) && !knowledge.keeps(node, other)) roles[slot] |= OPEN;
    });
    return { size, graph, roles };
  }

  private adviceOn({ level, costliest: { node } }: LevelPlan, size: number): string {
    const candidates = `${counted(level.graph.degree(node), 'variable')} in its Possible-D-SEP`;
    return adviceOnCost(this.skeleton.knowledge.names[node], candidates, size, 'rfci');
  }

  /** The sets do not shrink as edges go, so one edge that stays needs every subset of them tried. */
  private refuseEndless(graphs: readonly Adjacency[]): void {
    const { test, settings, control } = this;
    const most = mostTestsWith(test);
    for (const graph of graphs) {
      const level = this.levelOn(graph, 1);
      for (let size = 1, total = 0; ; size++) {
        const plan = planOf({ ...level, size });
        if (endingBefore(plan, test, settings, control)) break;
        total += plan.tests;
        if (total <= most) continue;
        const finding = `FCI would need more than ${grouped(most)} tests, which would take hours or far longer.`;
        throw new Fault('too-large', `${finding} ${this.adviceOn(plan, size)}`);
      }
    }
  }

  private async scan(plan: LevelPlan): Promise<void> {
    const { skeleton, test, judge, settings, control } = this;
    const { graph, size, roles } = plan.level;
    skeleton.advice = this.adviceOn(plan, size);
    const advice = whileWaiting(skeleton.advice, settings);
    const edges = counted(skeleton.graph.edgeCount, 'edge');
    const onTests = (count: number): void => {
      const message = `Possible-D-SEP, level ${size}: ${counted(this.testsBefore + count, 'test')} done, ${edges} left`;
      control.report({ message, fraction: Math.min(1, count / plan.tests), advice });
    };
    onTests(0);
    const runner = { test, judge, work: { control, onTests }, batchSize: batchSizeFor(settings) };
    const record = { ...(await stableScan(runner, plan.level, settings.alpha)), size, graph };
    graph.forEachSlot((x, y, slot) => {
      const set = x < y && roles[slot] & OPEN ? separatingSetIn(record, x, y) : undefined;
      if (set) skeleton.remove(x, y, { by: 'test', set }, { is: 'possible-d-sep' });
    });
    skeleton.records.push(record);
    skeleton.countTests(size, record.tests);
    skeleton.update();
    this.testsBefore += record.tests;
  }
}
