// What the tabs about a search's result share.
import type { VNode } from 'preact';
import type { Diagram, DiagramNode } from '../../src/picture/diagram';
import { resultDiagram } from '../../src/picture/result-diagram';
import { withVerdicts } from '../../src/picture/trust-diagram';
import type { Run } from '../../src/protocol/panel';
import { Button, Link } from '../controls';
import { call } from '../host';
import { attempt, isRunning, runs, shownRun, showTab, tab, view } from '../store';
import type { Picture } from '../view/picture';
import { View } from '../view/view';
import { Notice } from '../widgets/notice';

export function runAgain(): void {
  const turn = (hasRun: boolean): void => {
    if (hasRun && (tab.value === 'model' || tab.value === 'data')) showTab('result');
  };
  attempt(call('search', { like: shownRun.value?.id }).then(turn));
}

/** As the model styles them. */
export function styledNodes(): DiagramNode[] {
  return [...(view.value?.diagram.nodes ?? []), ...(view.value?.resultNodes ?? [])];
}

/** The slider's reruns keep the layout of the run that they began from, so that only the edges change. */
export function pictureOf(run: Run, diagram?: Diagram): Picture {
  const earlier = runs.value.slice(runs.value.indexOf(run));
  const origin = earlier.find(({ isRerun }) => !isRerun) ?? run;
  const basis = resultDiagram(origin.report, styledNodes());
  const plain = origin === run ? basis : resultDiagram(run.report, styledNodes());
  const own = diagram ?? (run.trust ? withVerdicts(plain, run.trust) : plain);
  return { key: 'result', subject: 'the result', diagram: own, basis, other: { report: run.report } };
}

export function NoResult(): VNode {
  const advice = view.value?.hasData
    ? 'Search the data for the graphs that fit it.'
    : 'A search needs data. Add a line such as: data "measurements.csv"';
  const offer = (
    <>
      <p>No result yet. {advice}</p>
      <Button label="Run Search" onClick={runAgain} primary />
    </>
  );
  return <View empty={isRunning.value ? <p>The search is running.</p> : offer} />;
}

export function StaleNotice({ run: { simulated, inputs } }: { run: Run }): VNode | null {
  const now = view.value;
  if (!now || isRunning.value || (simulated ? simulated.digest === now.digest : inputs === now.searchInputs))
    return null;
  return (
    <Notice kind="caution">
      Stale: {simulated ? 'the model' : 'the data, the knowledge or the search'} has changed since this run.{' '}
      <Link label="Run again" onClick={runAgain} />
    </Notice>
  );
}
