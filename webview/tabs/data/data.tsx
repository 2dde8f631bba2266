// The data as it was read, and what a search will make of it.
import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { counted, grouped } from '../../../src/base/wording';
import type { DataOverview, ShownColumn } from '../../../src/protocol/jobs';
import type { ModelView } from '../../../src/protocol/server';
import { Choice, IconButton, type Options, TextField } from '../../controls';
import { Fetched } from '../../fetched';
import { call } from '../../host';
import { file, view } from '../../store';
import { View } from '../../view/view';
import { Notice } from '../../widgets/notice';
import { Section } from '../../widgets/section';
import { ColumnRow } from './column-row';
import { DataNotices, FixButton } from './data-notices';

const PAGE_SIZE = 50;
const NOTES_SHOWN = 3;

const KINDS = {
  all: { title: 'All columns', has: () => true },
  noticed: { title: 'With notices', has: ({ notices }) => notices.length > 0 },
  gappy: { title: 'With gaps', has: ({ missing = 0 }) => missing > 0 },
  unused: { title: 'Not searched', has: ({ reason, unused }) => (reason ?? unused) !== undefined },
} satisfies Record<string, { title: string; has(column: ShownColumn): boolean }>;
type Kind = keyof typeof KINDS;
// `entries` forgets the type of the keys.
const KIND_OPTIONS = Object.entries(KINDS).map(([kind, { title }]) => [kind, title]) as Options<Kind>;

interface Wanted {
  /** The data that these choices were made for. */
  subject: string;
  filter: string;
  kind: Kind;
  offset: number;
  search: number;
}

const AT_FIRST = { filter: '', kind: 'all', offset: 0, search: 0 } as const;

const fetched = new Fetched<DataOverview & { subject: string }>();
const wanted = signal<Wanted>({ subject: '', ...AT_FIRST });

/** A column that is left out comes last in an overview. On show it keeps its place, so that it does not jump from under the user's hand. */
function inPlaces(columns: readonly ShownColumn[], earlier: readonly ShownColumn[] = []): ShownColumn[] {
  const places = new Map(earlier.map(({ name }, place) => [name, place]));
  const areSame = columns.length === earlier.length && columns.every(({ name }) => places.has(name));
  return areSame ? columns.toSorted((a, b) => (places.get(a.name) ?? 0) - (places.get(b.name) ?? 0)) : [...columns];
}

async function fetchOverview(subject: string, index: number): Promise<DataOverview & { subject: string }> {
  const overview = await call('overview', { index });
  if (!overview) throw new Error('Reading was interrupted. Edit the text to read the data again.');
  const earlier = fetched.latest.value;
  return {
    ...overview,
    subject,
    columns: inPlaces(overview.columns, earlier?.subject === subject ? earlier.columns : []),
  };
}

interface Props {
  overview: DataOverview;
  editable: boolean;
  choices: Wanted;
}

function Lead({ overview: { search, notices }, editable, choices }: Props): VNode {
  const { summary, refusal, uses, couldKeepGaps } = search;
  const keepGaps = { type: 'setSearchOption', index: choices.search, key: 'missing-rows', value: 'testwise' } as const;
  // An error that the sentence has told needs only its fixes.
  const told = refusal && summary.includes(refusal.message) ? refusal.message : undefined;
  const notes = search.notices.map(({ code, message }) => (
    <Notice key={message} kind="caution">
      {message}
      {code === 'rows-dropped' && couldKeepGaps && editable && (
        <div class="fixes">
          <FixButton title="Set missing-rows = testwise" action={keepGaps} />
        </div>
      )}
    </Notice>
  ));
  return (
    <div class="lead">
      <div role="status">
        <Notice kind={refusal ? 'error' : 'info'}>
          <strong>{summary}</strong>
          {uses && <p class="hint">{`The ${uses.by} is ${uses.method} because ${uses.reason}.`}</p>}
        </Notice>
      </div>
      {notes.slice(0, NOTES_SHOWN)}
      {notes.length > NOTES_SHOWN && (
        <Section id="search-notes" title={`${counted(notes.length - NOTES_SHOWN, 'more note')} on the search`}>
          {notes.slice(NOTES_SHOWN)}
        </Section>
      )}
      <DataNotices notices={notices} editable={editable} told={told} />
    </div>
  );
}

function Pager({ offset, count, onTurn }: { offset: number; count: number; onTurn(offset: number): void }): VNode {
  const end = Math.min(count, offset + PAGE_SIZE);
  return (
    <nav class="row pager" aria-label="Pages of columns">
      <IconButton
        icon="chevron-left"
        label="Previous page"
        disabled={offset === 0}
        onClick={() => onTurn(offset - PAGE_SIZE)}
      />
      <span role="status">{`${grouped(offset + 1)}–${grouped(end)} of ${counted(count, 'column')}`}</span>
      <IconButton icon="chevron-right" label="Next page" disabled={end === count} onClick={() => onTurn(end)} />
    </nav>
  );
}

function ColumnList({ overview: { columns, rows, isMatrix }, editable, choices }: Props): VNode {
  const top = useRef<HTMLDivElement>(null);
  const filter = choices.filter.trim().toLowerCase();
  const listed = columns.filter(
    (column) => KINDS[choices.kind].has(column) && column.name.toLowerCase().includes(filter),
  );
  if (listed.length === 0) return <p role="status">No column matches.</p>;
  const offset = choices.offset < listed.length ? choices.offset : 0;
  const turn = (to: number): void => {
    wanted.value = { ...choices, offset: to };
    top.current?.scrollIntoView();
  };
  const takenRoles = new Set(columns.map(({ declared }) => declared));
  return (
    <div ref={top}>
      <ul class="columns" aria-label="Columns">
        {listed.slice(offset, offset + PAGE_SIZE).map((column) => (
          <ColumnRow key={column.name} {...{ column, rows, isMatrix, editable, takenRoles }} />
        ))}
      </ul>
      {listed.length > PAGE_SIZE && <Pager offset={offset} count={listed.length} onTurn={turn} />}
    </div>
  );
}

function OwnData({ model }: { model: ModelView }): VNode {
  const { dataPath, searches, searchInputs, errors, broken, editable } = model;
  const subject = JSON.stringify([file.value?.uri, dataPath]);
  const choices = wanted.value.subject === subject ? wanted.value : { subject, ...AT_FIRST };
  const want = (changes: Partial<Wanted>): void => {
    wanted.value = { ...choices, offset: 0, ...changes };
  };
  const index = choices.search < searches.length ? choices.search : 0;
  // An error anywhere in the text can be why a search is refused.
  const key = [subject, index, searchInputs, errors];
  const { value, error } = broken === undefined ? fetched.get(key, () => fetchOverview(subject, index)) : {};
  const overview = value ?? (!error && fetched.latest.value?.subject === subject ? fetched.latest.value : undefined);
  const toolbar = (
    <>
      <TextField label="Filter by name" value={choices.filter} onInput={(filter) => want({ filter })} />
      <Choice label="Columns to list" options={KIND_OPTIONS} value={choices.kind} onChange={(kind) => want({ kind })} />
      {searches.length > 1 && (
        <Choice
          label="Search"
          options={searches.map((title, position) => [String(position), title])}
          value={String(index)}
          onChange={(position) => want({ search: Number(position) })}
        />
      )}
      {overview && !value && broken === undefined && <span class="hint reading">Reading…</span>}
    </>
  );
  const content = overview && (
    <div class="data" aria-busy={!value && broken === undefined}>
      <Lead overview={overview} editable={editable} choices={{ ...choices, search: index }} />
      {overview.columns.length > 0 && <ColumnList overview={overview} editable={editable} choices={choices} />}
    </div>
  );
  const alerts = broken !== undefined && overview && (
    <Notice kind="caution">This is from before the text broke. {broken}</Notice>
  );
  const trouble = error ?? broken;
  const empty = trouble ? <Notice kind="caution">{trouble}</Notice> : <p>Reading the data…</p>;
  return <View toolbar={toolbar} alerts={alerts} content={content} empty={empty} />;
}

export function DataTab(): VNode {
  const model = view.value;
  if (!model)
    return <View empty={<p>{file.value ? 'Reading the file…' : 'Open a .causal file to see its data.'}</p>} />;
  if (model.hasData) return <OwnData model={model} />;
  const advice = model.editable
    ? 'Add a line such as: data "measurements.csv"'
    : 'Import it as .causal to give it some.';
  return <View empty={<p>The file has no data. {advice}</p>} />;
}
