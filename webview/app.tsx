import type { VNode } from 'preact';
import { TAB_IDS, type TabId } from '../src/protocol/panel';
import { Drawer } from './console/drawer';
import { consoleState } from './console/log';
import { IconButton, Tabs } from './controls';
import { call } from './host';
import { attempt, file, showTab, tab, view } from './store';
import { DataTab } from './tabs/data/data';
import { EffectTab } from './tabs/effect/effect';
import { ModelTab } from './tabs/model';
import { PlotsTab } from './tabs/plots';
import { ResultTab } from './tabs/result';
import { runAgain } from './tabs/runs';
import { SamplesTab } from './tabs/samples';
import { SeparationsTab } from './tabs/separations';

const TABS: Record<TabId, { title: string; Content: () => VNode }> = {
  model: { title: 'Model', Content: ModelTab },
  data: { title: 'Data', Content: DataTab },
  effect: { title: 'Effect', Content: EffectTab },
  result: { title: 'Result', Content: ResultTab },
  separations: { title: 'Separating sets', Content: SeparationsTab },
  samples: { title: 'Samples', Content: SamplesTab },
  plots: { title: 'Plots', Content: PlotsTab },
};

function Header(): VNode {
  const locked = file.value?.locked ?? false;
  const isConsoleOpen = consoleState.value !== 'closed';
  const toggleConsole = (): void => {
    consoleState.value = isConsoleOpen ? 'closed' : 'focused';
  };
  return (
    <header class="row">
      {view.value?.hasData && <IconButton icon="play" label="Run the search" onClick={runAgain} />}
      <IconButton icon="terminal" label="Console" pressed={isConsoleOpen} onClick={toggleConsole} />
      <IconButton
        icon={locked ? 'lock' : 'unlock'}
        label="Stay on this file"
        pressed={locked}
        onClick={() => attempt(call('lock', { locked: !locked }))}
      />
    </header>
  );
}

export function App(): VNode {
  const { Content } = TABS[tab.value];
  return (
    <>
      <Header />
      <main>
        <h1 class="unseen">Causal graph</h1>
        <Tabs titles={TAB_IDS.map((id) => [id, TABS[id].title])} active={tab.value} onChange={showTab}>
          <Content />
        </Tabs>
      </main>
      <Drawer />
    </>
  );
}
