import { count, list, sample } from './classes/members';
import { repair } from './classes/repair';
import { blocks } from './data/blocks';
import { cluster } from './data/cluster';
import { columns } from './data/overview';
import { score } from './data/score';
import { table } from './data/table';
import { test } from './data/test';
import { effect } from './effect/effect';
import { equations, parameters } from './equations/equations';
import { fit } from './equations/fit';
import { adjust } from './graph/adjust';
import { mag, pag } from './graph/ancestral';
import { compare, equals } from './graph/compare';
import { cpdag, moral, subgraph } from './graph/derived';
import { identify } from './graph/identify';
import { implications } from './graph/implications';
import { instruments } from './graph/instruments';
import { model } from './graph/model';
import { RELATIVES } from './graph/relatives';
import { independence, paths } from './graph/separation';
import { sepset } from './graph/sepset';
import { complete, degrees, exogenous } from './graph/structure';
import { beliefs, probability, sensitivity } from './network/beliefs';
import { loadCase } from './network/case';
import { decide } from './network/decide';
import { junction } from './network/junction';
import { learn } from './network/learn';
import { mpe } from './network/mpe';
import { tabulate } from './network/tabulate';
import { absorb, copy, unroll } from './network/transform';
import type { Question } from './question';
import { conflicts, triples, why } from './results/evidence';
import { trust } from './results/trust';

export const QUESTION_GROUPS: Readonly<Record<string, readonly Question[]>> = {
  Graphs: [
    model,
    independence,
    sepset,
    paths,
    ...RELATIVES,
    degrees,
    exogenous,
    subgraph,
    cpdag,
    mag,
    pag,
    moral,
    complete,
    compare,
    equals,
    adjust,
    instruments,
    identify,
    implications,
  ],
  Classes: [count, sample, list, repair],
  'Search results': [trust, why, triples, conflicts],
  Data: [columns, test, table, effect, score, blocks, cluster],
  Equations: [equations, parameters, fit],
  Networks: [beliefs, probability, mpe, sensitivity, junction, decide, absorb, unroll, copy, learn, loadCase, tabulate],
};

export const QUESTIONS: readonly Question[] = Object.values(QUESTION_GROUPS).flat();
