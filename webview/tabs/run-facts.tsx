import type { VNode } from 'preact';
import { counted, grouped, rounded } from '../../src/base/wording';
import type { Run } from '../../src/protocol/panel';
import { describeSearch, describeValidity } from '../../src/search/describe';
import { Button } from '../controls';
import { choose, edit, view } from '../store';
import { Paragraphs } from '../widgets/notice';
import { Section } from '../widgets/section';
import { Table } from '../widgets/table';

const MOST_TRIPLES = 200;

function lighting(nodes: readonly string[]): () => void {
  return () => choose({ nodes: nodes.slice(0, 2) }, { nodes });
}

/** What the search did, and where it had doubts. */
export function RunFacts({ run: { report, index } }: { run: Run }): VNode {
  const { seconds, levels, conflicts, conflictCount, ambiguous, settings } = report;
  const time = rounded(seconds.skeleton + seconds.orient + (seconds.bootstrap ?? 0), 2);
  const validity = describeValidity(report.validity, report.ending, report.method.gives);
  const [outcome, ...more] = describeSearch(report).filter((line) => line !== validity);
  const keepAlpha = (): void => edit({ type: 'setSearchOption', index, key: 'alpha', value: String(settings.alpha) });
  const levelRows = levels.map(({ level, tests, removed }) => ({ cells: [level, tests, removed].map(grouped) }));
  const conflictRows = conflicts.map(({ nodes, message }) => ({ cells: [message], choose: lighting(nodes) }));
  const tripleRows = ambiguous.slice(0, MOST_TRIPLES).map((cells) => ({ cells, choose: lighting(cells) }));
  return (
    <>
      <Section id="run" title={`${outcome} ${time} s on the ${report.backend.toUpperCase()}.`}>
        <Paragraphs lines={[...more, report.backendReason]} />
        {levels.length > 0 && <Table caption="Levels" head={['level', 'tests', 'removed']} rows={levelRows} />}
        {report.method.usesAlpha && view.value?.editable && (
          <Button label={`Write alpha = ${settings.alpha} into the file`} onClick={keepAlpha} />
        )}
      </Section>
      {conflictCount > 0 && (
        <Section id="conflicts" title={counted(conflictCount, 'conflict')}>
          <Table caption="Conflicts" head={['what happened']} rows={conflictRows} />
        </Section>
      )}
      {ambiguous.length > 0 && (
        <Section id="ambiguous" title={counted(ambiguous.length, 'ambiguous triple')}>
          <Table caption="Ambiguous triples" head={['end', 'middle', 'end']} rows={tripleRows} />
          {ambiguous.length > MOST_TRIPLES && <p>Only the first {MOST_TRIPLES} are listed.</p>}
        </Section>
      )}
      <p class="hint">{validity}</p>
    </>
  );
}
