import { Knowledge, type KnowledgeRule } from './knowledge';

function forbidsEdge(rule: KnowledgeRule): boolean {
  return rule.kind === 'forbid' && !rule.directed;
}

/**
 * Knowledge as a MAG or PAG reads it, whose marks speak of ancestors and not of direct causes. `opposes(a, b)` says
 * that a is no cause of b, even through others. Two nodes of which neither causes the other may still share a hidden
 * cause, so only `forbid a -- b` denies an edge, and `denies` gives that apart. That a tier causes only the next one
 * says nothing of ancestors.
 */
export class AncestralKnowledge extends Knowledge {
  private readonly denials: Knowledge;
  private readonly order: Knowledge;

  constructor({ names, rules }: Knowledge) {
    const ofAncestors = rules
      .filter((rule) => !forbidsEdge(rule))
      .map((rule) => (rule.kind === 'tier' ? { ...rule, causesNextOnly: false } : rule));
    super(names, ofAncestors);
    this.denials = new Knowledge(names, rules.filter(forbidsEdge));
    const tiers = ofAncestors.flatMap((rule) => (rule.kind === 'tier' ? { ...rule, forbidWithin: false } : []));
    this.order = new Knowledge(names, tiers);
  }

  override get canRemove(): boolean {
    return false;
  }

  override removes(): undefined {
    return undefined;
  }

  denies(a: number, b: number): KnowledgeRule | undefined {
    return this.denials.forbids(a, b);
  }

  isInLaterTier(node: number, than: number): boolean {
    return this.order.forbids(node, than) !== undefined;
  }
}
