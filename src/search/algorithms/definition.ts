import type { Control } from '../../base/control';
import type { Notice } from '../../base/notice';
import type { OptionSpecs, Values } from '../../base/options';
import type { Knowledge } from '../../graph/knowledge';
import type { MixedGraph } from '../../graph/mixed-graph';
import type { Need, Setup } from '../job';
import type { SearchSettings } from '../options';
import type { Ending, Reasons, ResultKind, SearchReport } from '../report';

/** What a file may have, that not every algorithm can take. */
export type Feature = 'knowledge' | 'lags' | 'blocks' | 'oracle';

export interface SearchInput<Specs extends OptionSpecs, Ready extends Setup> {
  setup: Ready;
  /** Bound to the set-up's variables. With lags, it also says that nothing causes the past. */
  knowledge: Knowledge;
  settings: SearchSettings & Values<Specs>;
  /** When its deadline has passed, the algorithm ends with what it has. */
  control: Control;
}

/** The parts of a report that only some algorithms have. `settings` is for one whose defaults go by the table. */
type Facts = Partial<
  Pick<
    SearchReport,
    | 'ambiguous'
    | 'conflictCount'
    | 'untestable'
    | 'levels'
    | 'validity'
    | 'score'
    | 'population'
    | 'instanceScore'
    | 'settings'
    | 'backendReason'
  >
>;

export interface Explanation {
  reasons: Pick<Reasons, 'why'> & Partial<Reasons>;
  facts?: Facts;
  notices?: Notice[];
}

export interface Finding {
  /** With lags, only the edges that touch the present. */
  graph: MixedGraph;
  ending: Ending;
  /** The time at which the edges were known but not yet directed, if there was one. */
  skeletonEnded?: number;
  /** A resample's search is never asked for this. `shown` is the graph with its edges at every lag. */
  explain(shown: MixedGraph): Explanation;
}

/**
 * An algorithm is defined once, and named in `algorithms.ts`. The parser, completion, the flags, the palette and the
 * manual work from this, and the bootstrap and the timeout wrap it.
 */
export interface Algorithm<Specs extends OptionSpecs = OptionSpecs, Ready extends Setup = Setup> {
  /** As it is typed. */
  name: string;
  /** As a sentence begins with it. */
  title: string;
  help: string;
  /** One plain line on when to choose it. Without one, it is offered with its help. */
  advice?: string;
  isRecommended?: boolean;
  citation: string;
  needs: Need<Ready>;
  /** Beside those of every search, and those of what it needs. */
  options: Specs;
  /** The options whose values a result's summary states. */
  stated?: readonly string[];
  /** The options that it cannot run without, and which the palette asks for. */
  asks?: readonly string[];
  supports: readonly Feature[];
  gives: ResultKind;
  search(input: SearchInput<Specs, Ready>): Promise<Finding>;
}

export function defineAlgorithm<const Specs extends OptionSpecs, Ready extends Setup>(
  algorithm: Algorithm<Specs, Ready>,
): Algorithm<Specs, Ready> {
  return algorithm;
}
