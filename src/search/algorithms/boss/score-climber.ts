// Climbs over orders by any score.
import type { Control } from '../../../base/control';
import type { Climber, Kick, OrderedDag, ScoredDag } from '../../../compute/orders';
import type { CachedScore } from '../../scores/score';
import { Families, LEAST_GAIN } from './families';
import { Ordering } from './ordering';
import type { ParentRules } from './rules';

export class ScoreClimber implements Climber {
  private readonly families: Families;

  constructor(
    score: CachedScore,
    private readonly rules: ParentRules,
    private readonly control: Control,
    private readonly patience = Infinity,
  ) {
    this.families = new Families(score, rules);
  }

  /** Moves each waiting node to its best place. A node whose edges another's move changes waits again. */
  private async settle(ordering: Ordering, nodes: readonly number[]): Promise<void> {
    const waiting = new Set(nodes);
    for (const node of waiting) {
      await this.control.pause();
      if (this.control.expired) return;
      const isMovable = ordering.placeOf(node) >= this.rules.past.length;
      const move = isMovable ? ordering.bestMove(node, this.patience) : undefined;
      if (move && move.gain > 0) for (const touched of ordering.make(move)) waiting.add(touched);
      waiting.delete(node);
    }
  }

  async climb(start: OrderedDag): Promise<ScoredDag> {
    const ordering = Ordering.of(this.families, this.rules, start);
    for (const node of start.order) {
      await this.control.pause();
      if (!this.control.expired) ordering.fit(node);
    }
    for (let before = -Infinity; ordering.score > before + LEAST_GAIN; ) {
      before = ordering.score;
      await this.settle(ordering, ordering.order);
    }
    return ordering.toDag();
  }

  async kick(start: ScoredDag, kicks: readonly Kick[]): Promise<ScoredDag> {
    let best = Ordering.of(this.families, this.rules, start);
    for (const [a, b] of kicks) {
      if (this.control.expired) break;
      const trial = best.copy();
      const [placeOfA, placeOfB] = [trial.placeOf(a), trial.placeOf(b)];
      const touched = [...trial.make(trial.slide(a, placeOfB).last), ...trial.make(trial.slide(b, placeOfA).last)];
      // If the kicked nodes moved first, they would only go back.
      await this.settle(trial, [...touched.filter((node) => node !== a && node !== b), a, b]);
      if (trial.score > best.score - LEAST_GAIN) best = trial;
    }
    return best.toDag();
  }

  dispose(): void {}
}
