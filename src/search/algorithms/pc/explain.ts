// Puts the orientation's causes and conflicts into words.
import { spell } from '../../../base/names';
import { citeRule } from '../../../graph/knowledge-checks';
import { explainMeekStep } from '../../../graph/meek';
import type { Cause, Conflict } from './orientation-log';
import { explainTriple, type Triple } from './triples';
import type { Verdicts } from './verdicts';

export class Explainer {
  constructor(
    private readonly names: readonly string[],
    private readonly verdicts: Verdicts,
  ) {}

  private readonly name = (node: number): string => spell(this.names[node]);

  private collider({ x, middle, y }: Triple): string {
    return `${this.name(x)} -> ${this.name(middle)} <- ${this.name(y)}`;
  }

  cause(cause: Cause): string {
    if (cause.by === 'knowledge') return `the knowledge ${citeRule(cause.rule)}`;
    if (cause.by === 'collider')
      return `the collider ${this.collider(cause.triple)} (${explainTriple(cause.triple, this.names)})`;
    const { rule, from, to, via } = cause.step;
    const reliedOn = rule === 2 ? undefined : this.verdicts.find(via[0], from, rule === 3 ? via[1] : to);
    const skipped = reliedOn?.verdict === 'collider' ? 'that collider was skipped, though ' : '';
    return (
      explainMeekStep(cause.step, this.name) + (reliedOn ? ` (${skipped}${explainTriple(reliedOn, this.names)})` : '')
    );
  }

  conflict(conflict: Conflict): string {
    if ('overruled' in conflict) {
      return `Other orientations made ${this.collider(conflict.overruled)} a collider, though ${explainTriple(conflict.overruled, this.names)}.`;
    }
    const { skipped, obstacle } = conflict;
    const [from, to] = [this.name(obstacle.from), this.name(obstacle.to)];
    let why = `${from} -> ${to} would close a cycle`;
    if (obstacle.is === 'knowledge') why = `${from} -> ${to} goes against ${citeRule(obstacle.rule)}`;
    if (obstacle.is === 'reversed') why = `${to} -> ${from} was already drawn`;
    return `Skipped ${this.cause(skipped)}, because ${why}.`;
  }
}

export function nodesInConflict(conflict: Conflict): number[] {
  if ('overruled' in conflict) return [conflict.overruled.x, conflict.overruled.middle, conflict.overruled.y];
  const { skipped, obstacle } = conflict;
  return skipped.by === 'collider'
    ? [skipped.triple.x, skipped.triple.middle, skipped.triple.y]
    : [obstacle.from, obstacle.to];
}
