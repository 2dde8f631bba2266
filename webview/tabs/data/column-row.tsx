import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { counted, grouped, rounded } from '../../../src/base/wording';
import type { ColumnChoice } from '../../../src/data/profile';
import { ROW_ROLES, spellRange, VARIABLE_TYPES } from '../../../src/data/summary';
import { percent } from '../../../src/picture/result-diagram';
import type { ShownColumn } from '../../../src/protocol/jobs';
import { Choice, Link, type Options } from '../../controls';
import { tryEdit } from '../../store';
import { DataNotices } from './data-notices';
import { WordOrder } from './word-order';

const LEVELS_SHOWN = 8;
/** A share of the rows. */
const MANY_GAPS = 0.05;
const CHART = { width: 100, height: 24, widestBar: 20 };

interface Props {
  column: ShownColumn;
  rows: number;
  isMatrix: boolean;
  editable: boolean;
  /** What the `data` line says of any column. */
  takenRoles: ReadonlySet<ColumnChoice>;
}

/** A bar that is not empty is always seen, as a lone value far from the rest is worth a look. */
function Bars({ name, counts }: { name: string; counts: readonly number[] }): VNode {
  const { width, height, widestBar } = CHART;
  const step = Math.min(widestBar, width / counts.length);
  const tallest = Math.max(1, ...counts);
  const barOf = (count: number, index: number): string =>
    count > 0
      ? `M${index * step} ${height}h${0.85 * step}v${-Math.max(1.5, (height * count) / tallest)}h${-0.85 * step}z`
      : '';
  return (
    <svg
      class="bars"
      viewBox={`0 0 ${width} ${height}`}
      role="img"
      aria-label={`Counts of ${name}: ${counts.join(', ')}`}
    >
      <path d={counts.map(barOf).join('')} />
    </svg>
  );
}

function Levels({ column: { levels = [], type } }: { column: ShownColumn }): VNode {
  const [showsAll, setShowsAll] = useState(false);
  const shown = showsAll ? levels : levels.slice(0, LEVELS_SHOWN);
  const between = type === 'ordinal' ? ' < ' : ', ';
  return (
    <>
      {shown.map(({ level, count }, index) => (
        <span key={level}>
          {index > 0 && between}
          <bdi class="level">{level}</bdi>&nbsp;<span class="hint">({grouped(count)})</span>
        </span>
      ))}{' '}
      {levels.length > LEVELS_SHOWN && (
        <Link
          label={showsAll ? 'fewer' : `and ${levels.length - LEVELS_SHOWN} more`}
          onClick={() => setShowsAll(!showsAll)}
        />
      )}
    </>
  );
}

function Facts({ column, rows }: Pick<Props, 'column' | 'rows'>): VNode {
  const { type, levels, range, deviation, reason, unused, missing } = column;
  const isReasonTold = column.notices.some(({ code }) => code === 'column-left-out');
  return (
    <div class="facts">
      {levels && <Levels column={column} />}
      {range && spellRange(range)}
      {deviation !== undefined && `standard deviation ${rounded(deviation)}`}
      {reason && !isReasonTold && `${type === 'left out' ? 'Left out' : 'No variable'}: ${reason}.`}
      {missing ? (
        <span class={missing >= MANY_GAPS * rows ? 'gaps' : undefined}>
          {' '}
          · {`${counted(missing, 'gap')} (${percent(missing / rows)})`}
        </span>
      ) : (
        missing === 0 && <span class="hint"> · no gaps</span>
      )}
      {unused && column.notices.length === 0 && <div>Not searched: {unused}.</div>}
    </div>
  );
}

/** A role that another column has is not offered: the arrow keys choose each item that they pass. */
function choicesFor({ column: { type, declared }, isMatrix, takenRoles }: Props): Options<ColumnChoice> {
  const roles = ROW_ROLES.filter((role) => role === declared || !takenRoles.has(role));
  const choices: ColumnChoice[] = isMatrix ? ['left out'] : [...VARIABLE_TYPES, 'left out', ...roles];
  if (declared !== 'automatic' && !choices.includes(declared)) choices.push(declared);
  const automatic = declared === 'automatic' ? `${type} (auto)` : 'automatic';
  return [['automatic', automatic], ...choices.map((choice) => [choice, choice] as const)];
}

export function ColumnRow(props: Props): VNode {
  const { column, rows, editable } = props;
  const { name, type, declared, levels, histogram, hasWords, scale, notices } = column;
  const row = useRef<HTMLLIElement>(null);
  const [isOrdering, setOrdering] = useState(false);
  // The chooser shows the user's choice while the data is read anew.
  const [chosen, setChosen] = useState<{ to: ColumnChoice; from: ShownColumn }>();
  const choose = (to: ColumnChoice): void => {
    const withoutScale = to === 'automatic' && scale && !scale.isShared ? scale.index : undefined;
    setChosen({ to, from: column });
    void tryEdit({ type: 'setColumnType', name, to, withoutScale }).then((isDone) => isDone || setChosen(undefined));
  };
  // What was pressed goes away, so the focus is handed to the chooser, which comes just before the list.
  const showOrder = (isShown: boolean): void => {
    setOrdering(isShown);
    row.current?.querySelector('select')?.focus();
  };
  const closeOrder = (): void => showOrder(false);
  const writeOrder = (words: readonly string[]): void => {
    void tryEdit({ type: 'orderWords', name, words }).then((isDone) => isDone && closeOrder());
  };
  const words = levels?.map(({ level }) => level) ?? [];
  const canOrder = editable && hasWords && (declared === 'ordinal' || type === 'ordinal');
  // The notice of an unknown order offers the words as they come, so the list to sort takes its place.
  const lacksOrder = canOrder && type !== 'ordinal';
  const showsOrder = canOrder && (isOrdering || lacksOrder);
  const ownNotices = notices.filter(({ fixes }) => !lacksOrder || !fixes.some(({ key }) => key === 'scales'));
  const counts = histogram ?? levels?.map(({ count }) => count);
  return (
    <li ref={row} data-column={name} class={(column.reason ?? column.unused) ? 'unused' : undefined}>
      <h2 title={name}>{name}</h2>
      {editable ? (
        <Choice
          label={`Type of ${name}`}
          options={choicesFor(props)}
          value={chosen?.from === column ? chosen.to : declared}
          onChange={choose}
        />
      ) : (
        <span>{type}</span>
      )}
      {counts && <Bars name={name} counts={counts} />}
      <Facts column={column} rows={rows} />
      {canOrder && !showsOrder && <Link label="Put the words in order…" onClick={() => showOrder(true)} />}
      {showsOrder && (
        <WordOrder
          key={words.join('\n')}
          name={name}
          words={words}
          onWrite={writeOrder}
          onClose={lacksOrder ? undefined : closeOrder}
        />
      )}
      <DataNotices notices={ownNotices} editable={editable} />
    </li>
  );
}
