import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { spell, spellSet } from '../../src/base/names';
import { grouped, rounded } from '../../src/base/wording';
import type { SeparationPage } from '../../src/protocol/jobs';
import type { Separation } from '../../src/search/report';
import { IconButton, TextField } from '../controls';
import { Fetched } from '../fetched';
import { call } from '../host';
import { choose, shownRun } from '../store';
import { View } from '../view/view';
import { Notice } from '../widgets/notice';
import { type Row, Table } from '../widgets/table';
import { NoResult, pictureOf, StaleNotice } from './runs';
import { TrustBanner } from './trust';

const PAGE_SIZE = 100;

const page = new Fetched<SeparationPage>();
/** The offset counts only for the run that it was set for. */
const wanted = signal({ run: '', filter: '', offset: 0 });

function rowOf({ x, y, by, set, p }: Separation): Row {
  const untested =
    by === 'knowledge' ? 'unknown: the knowledge removed the edge' : 'unknown: removed with a shifted copy';
  const meaning = `${spell(x)} and ${spell(y)}, ${set ? 'found independent' : 'not joined'}`;
  return {
    cells: [`${x}, ${y}`, set ? spellSet(set) : untested, p === undefined ? '' : rounded(p)],
    choose: () => choose({ nodes: [x, y] }, { nodes: [x, y], given: set, meaning }),
  };
}

export function SeparationsTab(): VNode {
  const run = shownRun.value;
  if (!run) return <NoResult />;
  if (run.report.method.by !== 'test')
    return <View empty={<p>This search goes by a score, so it has no separating sets.</p>} />;
  const { filter } = wanted.value;
  const offset = wanted.value.run === run.id ? wanted.value.offset : 0;
  const query = { run: run.id, filter, offset, limit: PAGE_SIZE };
  const { value: { rows = [], more = false } = {}, error } = page.getOrLatest(query, () => call('separations', query));
  const ask = (text: string, from: number): void => {
    wanted.value = { run: run.id, filter: text, offset: from };
  };
  const toolbar = (
    <>
      <TextField label="Filter by variable" value={filter} onInput={(text) => ask(text, 0)} />
      <IconButton
        icon="chevron-left"
        label="Previous page"
        disabled={offset === 0}
        onClick={() => ask(filter, offset - PAGE_SIZE)}
      />
      <span>{rows.length > 0 ? `${grouped(offset + 1)}–${grouped(offset + rows.length)}` : 'none'}</span>
      <IconButton
        icon="chevron-right"
        label="Next page"
        disabled={!more}
        onClick={() => ask(filter, offset + PAGE_SIZE)}
      />
    </>
  );
  const alerts = (
    <>
      <StaleNotice run={run} />
      {error && <Notice kind="caution">{error}</Notice>}
    </>
  );
  return (
    <View picture={pictureOf(run)} toolbar={toolbar} banner={<TrustBanner run={run} />} alerts={alerts}>
      <Table caption="Separating sets" head={['pair', 'separated by', 'p']} rows={rows.map(rowOf)} />
    </View>
  );
}
