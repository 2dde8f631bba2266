import { getOrAdd } from '../base/collections';
import { spell } from '../base/names';
import type { Span } from '../base/text';

/** The text between the wildcards of a name: one part is a plain name, and `gene_*` is `['gene_', '']`. */
export type Pattern = readonly string[];

/** Where a rule was stated: its own words, and its position in the model's text if it is there. */
export interface RuleSource {
  text: string;
  span?: Span;
}

export interface TierRule {
  kind: 'tier';
  tier: number;
  members: readonly Pattern[];
  forbidWithin: boolean;
  causesNextOnly: boolean;
  /** The tiers of one file are ordered among themselves, and not against another file's. */
  ladder?: string;
  source: RuleSource;
}

export interface EdgeRule {
  kind: 'forbid' | 'require';
  from: readonly Pattern[];
  to: readonly Pattern[];
  /** `->` speaks of one direction, `--` of the edge as such. */
  directed: boolean;
  source: RuleSource;
}

export type KnowledgeRule = TierRule | EdgeRule;

export function matches(pattern: Pattern, name: string): boolean {
  if (pattern.length === 1) return pattern[0] === name;
  if (!name.startsWith(pattern[0])) return false;
  let position = pattern[0].length;
  for (const part of pattern.slice(1, -1)) {
    position = name.indexOf(part, position);
    if (position < 0) return false;
    position += part.length;
  }
  const last = pattern[pattern.length - 1];
  return name.length - last.length >= position && name.endsWith(last);
}

export function spellPattern(pattern: Pattern): string {
  if (pattern.length === 1) return spell(pattern[0]);
  return pattern.map((part) => (/^[\p{L}\p{Nd}_]*$/u.test(part) ? part : JSON.stringify(part))).join('*');
}

interface Placement {
  rule: TierRule;
  forbidWithin?: TierRule;
  causesNextOnly?: TierRule;
}

type Ladder = Map<number, Placement>;

function rungsOf(ladder: Ladder): Map<Placement, Set<number>> {
  const rungs = new Map<Placement, Set<number>>();
  for (const [node, placement] of ladder) getOrAdd(rungs, placement, () => new Set()).add(node);
  return rungs;
}

/** The rule, if any, by which the members of one tier cannot cause those of another on its ladder. */
function ruleBetween(cause: Placement, effect: Placement): TierRule | undefined {
  const gap = effect.rule.tier - cause.rule.tier;
  if (gap < 0) return cause.rule;
  return gap === 0 ? cause.forbidWithin : gap > 1 ? cause.causesNextOnly : undefined;
}

/** Rules by the node they start from. A group stays a group, so `forbid * -> *` costs no more than its names. */
class PairRules {
  readonly bySource = new Map<number, { targets: ReadonlySet<number>; rule: EdgeRule }[]>();

  add(sources: readonly number[], targets: readonly number[], rule: EdgeRule): void {
    const entry = { targets: new Set(targets), rule };
    for (const source of sources) getOrAdd(this.bySource, source, () => []).push(entry);
  }

  find(from: number, to: number): EdgeRule | undefined {
    return this.bySource.get(from)?.find(({ targets }) => targets.has(to))?.rule;
  }

  groupsFrom(from: number): ReadonlySet<number>[] {
    return this.bySource.get(from)?.map(({ targets }) => targets) ?? [];
  }

  *pairs(): Generator<[from: number, to: number, rule: EdgeRule]> {
    for (const [from, entries] of this.bySource) {
      for (const { targets, rule } of entries) for (const to of targets) if (to !== from) yield [from, to, rule];
    }
  }
}

/** Background knowledge, bound to a list of variables. Each answer is the rule that gives it. */
export class Knowledge {
  private readonly ladders = new Map<string, Ladder>();
  private readonly rungs = new Map<Ladder, Map<Placement, Set<number>>>();
  private readonly forbidden = new PairRules();
  /** The same rules, by the node that they end at. */
  private readonly forbiddenInto = new PairRules();
  private readonly required = new PairRules();
  private readonly requiredEitherWay = new PairRules();
  private readonly indices: Map<string, number>;
  /** 1 for each variable that some rule speaks of. */
  readonly mentioned: Uint8Array;

  constructor(
    readonly names: readonly string[],
    readonly rules: readonly KnowledgeRule[] = [],
  ) {
    this.indices = new Map(names.map((name, index) => [name, index]));
    this.mentioned = new Uint8Array(names.length);
    this.placeInTiers(rules.filter((rule) => rule.kind === 'tier'));
    for (const rule of rules) {
      if (rule.kind === 'tier') continue;
      const [from, to] = [this.resolve(rule.from), this.resolve(rule.to)];
      const table = rule.kind === 'forbid' ? this.forbidden : rule.directed ? this.required : this.requiredEitherWay;
      table.add(from, to, rule);
      if (!rule.directed) table.add(to, from, rule);
      if (rule.kind !== 'forbid') continue;
      this.forbiddenInto.add(to, from, rule);
      if (!rule.directed) this.forbiddenInto.add(from, to, rule);
    }
  }

  private resolve(patterns: readonly Pattern[]): number[] {
    const nodes = patterns.flatMap((pattern) => {
      if (pattern.length === 1) return this.indices.get(pattern[0]) ?? [];
      return this.names.flatMap((name, index) => (matches(pattern, name) ? index : []));
    });
    for (const node of nodes) this.mentioned[node] = 1;
    return nodes;
  }

  /** A plain name outranks a wildcard; otherwise the later line wins. */
  private placeInTiers(rules: readonly TierRule[]): void {
    const keyOf = (rule: TierRule): string => `${rule.tier} ${rule.ladder}`;
    const forbidding = new Map(rules.filter((rule) => rule.forbidWithin).map((rule) => [keyOf(rule), rule]));
    const limiting = new Map(rules.filter((rule) => rule.causesNextOnly).map((rule) => [keyOf(rule), rule]));
    for (const plain of [false, true]) {
      for (const rule of rules) {
        const ladder = getOrAdd(this.ladders, rule.ladder ?? '', () => new Map());
        const placement = {
          rule,
          forbidWithin: forbidding.get(keyOf(rule)),
          causesNextOnly: limiting.get(keyOf(rule)),
        };
        const members = rule.members.filter((pattern) => (pattern.length === 1) === plain);
        for (const node of this.resolve(members)) ladder.set(node, placement);
      }
    }
  }

  get isEmpty(): boolean {
    return this.rules.length === 0;
  }

  /** False if the rules are plain tiers, which never rule out both directions of an edge. */
  get canRemove(): boolean {
    const forbids = (rule: KnowledgeRule): boolean =>
      rule.kind === 'forbid' || (rule.kind === 'tier' && (rule.forbidWithin || rule.causesNextOnly));
    return this.ladders.size > 1 || this.rules.some(forbids);
  }

  forbids(from: number, to: number): KnowledgeRule | undefined {
    if (!this.mentioned[from] || !this.mentioned[to]) return undefined;
    for (const ladder of this.ladders.values()) {
      const cause = ladder.get(from);
      const effect = cause && ladder.get(to);
      const rule = effect && ruleBetween(cause, effect);
      if (rule) return rule;
    }
    return this.forbidden.find(from, to);
  }

  /** Groups of nodes, which together are those that a node may not cause, and those that may not cause it. */
  forbiddenWith(node: number): { effects: ReadonlySet<number>[]; causes: ReadonlySet<number>[] } {
    const effects = this.forbidden.groupsFrom(node);
    const causes = this.forbiddenInto.groupsFrom(node);
    for (const ladder of this.ladders.values()) {
      const own = ladder.get(node);
      if (!own) continue;
      for (const [other, members] of getOrAdd(this.rungs, ladder, () => rungsOf(ladder))) {
        if (ruleBetween(own, other)) effects.push(members);
        if (ruleBetween(other, own)) causes.push(members);
      }
    }
    return { effects, causes };
  }

  requires(from: number, to: number): EdgeRule | undefined {
    return this.required.find(from, to);
  }

  /** The rule that keeps an edge between two variables, in whichever direction. */
  keeps(a: number, b: number): EdgeRule | undefined {
    if (!this.mentioned[a] || !this.mentioned[b]) return undefined;
    return this.required.find(a, b) ?? this.required.find(b, a) ?? this.requiredEitherWay.find(a, b);
  }

  /** The rule that leaves no room for an edge between two variables. */
  removes(a: number, b: number): KnowledgeRule | undefined {
    const forward = this.forbids(a, b);
    const backward = forward && this.forbids(b, a);
    return backward && (forward.kind === 'tier' ? backward : forward);
  }

  /** The rule against directing an edge this way. */
  opposes(from: number, to: number): KnowledgeRule | undefined {
    return this.required.find(to, from) ?? this.forbids(from, to);
  }

  *requiredPairs(): Generator<[from: number, to: number, rule: EdgeRule]> {
    yield* this.required.pairs();
    for (const pair of this.requiredEitherWay.pairs()) if (pair[0] < pair[1]) yield pair;
  }

  /** The members of each tier, earliest first, from the first file that has tiers. */
  tiers(): { tier: number; members: string[] }[] {
    const members = new Map<number, string[]>();
    const [ladder = new Map<number, Placement>()] = this.ladders.values();
    this.names.forEach((name, node) => {
      const placement = ladder.get(node);
      if (placement) getOrAdd(members, placement.rule.tier, () => []).push(name);
    });
    return [...members].sort(([a], [b]) => a - b).map(([tier, names]) => ({ tier, members: names }));
  }
}
