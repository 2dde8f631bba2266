// How far to believe the result on show.
import type { VNode } from 'preact';
import { spell } from '../../src/base/names';
import { counted, grouped } from '../../src/base/wording';
import { isLatestCopy } from '../../src/graph/lags';
import { type Edge, edgeKey, pairKey } from '../../src/graph/marks';
import { spellEdge } from '../../src/graph/mixed-graph';
import { percent } from '../../src/picture/result-diagram';
import type { Run } from '../../src/protocol/panel';
import {
  EDGE_VERDICTS,
  type EdgeVerdict,
  type JudgedEdge,
  type TrustReport,
} from '../../src/search/trust/trust-report';
import { isBeyondResamples } from '../../src/search/trust/verdicts';
import { Icon, Link, Menu } from '../controls';
import { call } from '../host';
import { attempt, checking, choose, edit, view } from '../store';
import { Notice, Paragraphs } from '../widgets/notice';
import { Section } from '../widgets/section';
import { Table } from '../widgets/table';

const MOST_ROWS = 200;

/** With lags, an edge stands for its copies. */
function edgesCalled({ edges }: TrustReport, ...verdicts: EdgeVerdict[]): Edge[] {
  return edges.filter(({ edge, verdict }) => verdicts.includes(verdict) && isLatestCopy(edge)).map(({ edge }) => edge);
}

function tallyOf(trust: TrustReport): string {
  const counts = EDGE_VERDICTS.map((verdict) => ({ verdict, count: edgesCalled(trust, verdict).length }));
  const parts = counts.filter(({ count }) => count > 0).map(({ verdict, count }) => `${grouped(count)} ${verdict}`);
  return parts.length > 0 ? `Edges: ${parts.join(', ')}.` : 'There are no edges to judge.';
}

function AcceptMenu({ trust }: { trust: TrustReport }): VNode | null {
  // A circle would make a PAG of the drawn graph, and so change what all its arrows say.
  const arrowsOnly = trust.gives === 'pag' && view.value?.diagram.meanings?.kind !== 'pag';
  const fits = ([, mark]: Edge): boolean => !arrowsOnly || mark === '->';
  const noun = arrowsOnly ? 'arrow' : 'edge';
  const firm = edgesCalled(trust, 'firm').filter(fits);
  const believed = edgesCalled(trust, 'firm', 'stable').filter(fits);
  const options = [
    ...(firm.length > 0 ? [['firm', `the ${counted(firm.length, `firm ${noun}`)}`] as const] : []),
    ...(believed.length > firm.length
      ? [
          [
            'stable',
            `the ${counted(believed.length, firm.length > 0 ? `firm or stable ${noun}` : `stable ${noun}`)}`,
          ] as const,
        ]
      : []),
  ];
  if (options.length === 0 || !view.value?.editable) return null;
  const accept = (which: string): void => edit({ type: 'acceptEdges', edges: which === 'firm' ? firm : believed });
  return <Menu label="Accept into the model" prompt="Accept…" options={options} onChoose={accept} />;
}

function BannerContent({ run: { id, trust } }: { run: Run }): VNode {
  if (trust) {
    const alarms = [...new Set(trust.alarms.map(({ code }) => code.replaceAll('-', ' ')))];
    const warning = alarms.length > 0 ? `${alarms.length > 1 ? 'Alarms' : 'Alarm'}: ${alarms.join(', ')}. ` : '';
    return (
      <>
        <Icon name={warning ? 'warning' : 'shield'} />
        <span role="status" title={warning + tallyOf(trust)}>
          <strong>{warning}</strong>
          {tallyOf(trust)}
        </span>
        <AcceptMenu trust={trust} />
      </>
    );
  }
  const { run, progress } = checking.value ?? {};
  return (
    <>
      <Icon name="shield" />
      <span>
        {run === id ? `Checking which edges to believe. ${progress?.message}` : 'Some of these edges may be wrong.'}
      </span>
      {run === id ? (
        <Link label="Stop" onClick={() => attempt(call('stopChecking', {}))} />
      ) : (
        <Link label="Check which to believe" onClick={() => attempt(call('checkTrust', { run: id }))} />
      )}
    </>
  );
}

/** It is there from the start, so that the verdicts move nothing when they come. The oracle makes no errors. */
export function TrustBanner({ run }: { run: Run }): VNode | null {
  if (run.report.rows === 0) return null;
  return (
    <div class={run.trust?.alarms.length ? 'row banner alarmed' : 'row banner'}>
      <BannerContent run={run} />
    </div>
  );
}

/** A circle claims nothing, so an edge with two has no marks to count. */
function marksClause({ edge, same, upheld }: JudgedEdge): string {
  if (upheld === undefined) return `, and ${percent(same)} have just this edge`;
  if (edge[1] === 'o-o') return '';
  const marks = {
    '->': 'its tail and its arrowhead',
    'o->': 'its arrowhead',
    '<->': 'both arrowheads',
    'o--': 'its tail',
    '--': 'both tails',
  };
  return `, and ${percent(upheld)} have ${marks[edge[1]]}`;
}

export function verdictLines({ trust }: Run, edge: Edge): string[] {
  const judged = trust?.edges.find((other) => edgeKey(other.edge) === edgeKey(edge));
  const missing = trust?.missing.find(({ pair }) => pairKey(...pair) === pairKey(edge[0], edge[2]));
  const shares = judged ?? missing;
  if (!trust || !shares) return [];
  const resampled = `Of ${counted(trust.resamples, 'resample')}, ${percent(shares.adjacent)} join this pair`;
  const { algorithm, graph } = trust.secondOpinion ?? {};
  const theirs = graph?.edges.find(([a, , b]) => pairKey(a, b) === pairKey(edge[0], edge[2]));
  return [
    judged ? `This edge is ${judged.verdict}.` : 'The result lacks this edge.',
    ...(trust.resamples > 0 ? [`${resampled}${judged ? marksClause(judged) : ''}.`] : []),
    ...(trust.gives === 'pag' && judged?.verdict === 'unsure' && isBeyondResamples(edge[1])
      ? ['Resamples cannot vouch for these marks, as a missed dependence draws them too.']
      : []),
    ...(algorithm ? [`The second opinion, ${algorithm}, has ${theirs ? spellEdge(theirs) : 'no edge here'}.`] : []),
  ];
}

export function TrustDetails({ trust }: { trust: TrustReport }): VNode {
  const isPag = trust.gives === 'pag';
  const head = ['pair', 'resamples', ...(isPag ? [] : ['second opinion'])];
  const rows = trust.missing.slice(0, MOST_ROWS).map(({ pair, adjacent, inSecondOpinion }) => ({
    cells: [pair.map(spell).join(', '), percent(adjacent), inSecondOpinion ? 'joins it' : ''].slice(0, head.length),
    choose: () => choose({ nodes: pair }, { nodes: pair }),
  }));
  return (
    <>
      {trust.alarms.length > 0 && <p>{tallyOf(trust)}</p>}
      {trust.alarms.map(({ message }) => (
        <Notice key={message} kind="caution">
          {message}
        </Notice>
      ))}
      {rows.length > 0 && (
        <Section id="missing" title={`${counted(trust.missing.length, 'edge')} may be missing`}>
          <Table caption="Missing edges" head={head} rows={rows} />
          {trust.missing.length > MOST_ROWS && <p>Only the first {MOST_ROWS} are listed.</p>}
        </Section>
      )}
      <Section id="unchecked" title={`What was not checked, such as ${isPag ? 'weak links' : 'hidden causes'}`}>
        <Paragraphs lines={trust.unchecked} />
      </Section>
    </>
  );
}
