// The only file that knows the toolkit, which is archived upstream.
import {
  provideVSCodeDesignSystem,
  vsCodeButton,
  vsCodeCheckbox,
  vsCodePanels,
  vsCodePanelTab,
  vsCodePanelView,
  vsCodeTextField,
} from '@vscode/webview-ui-toolkit';
import { h } from './dom';

provideVSCodeDesignSystem().register(
  vsCodeButton(),
  vsCodeCheckbox(),
  vsCodePanels(),
  vsCodePanelTab(),
  vsCodePanelView(),
  vsCodeTextField(),
);

export function button(label: string, click: () => void, { primary = false, disabled = false } = {}): HTMLElement {
  return h(
    'vscode-button',
    { appearance: primary ? 'primary' : 'secondary', 'data-key': label, disabled, click: () => disabled || click() },
    label,
  );
}

export function iconButton(icon: string, label: string, click: () => void, pressed?: boolean): HTMLElement {
  const attributes = {
    class: 'icon',
    title: label,
    'aria-label': label,
    'aria-pressed': pressed === undefined ? undefined : String(pressed),
    'data-key': label,
    click,
  };
  return h('button', attributes, h('span', { class: `codicon codicon-${icon}`, 'aria-hidden': 'true' }));
}

export function checkbox(label: string, checked: boolean, change: (checked: boolean) => void): HTMLElement {
  const box: HTMLInputElement = h(
    'vscode-checkbox',
    { checked, 'data-key': label, change: () => box.checked !== checked && change(box.checked) },
    label,
  );
  return box;
}

export function textField(label: string, input: (text: string) => void): HTMLElement {
  const field: HTMLInputElement = h('vscode-text-field', {
    placeholder: label,
    'aria-label': label,
    'data-key': label,
    size: 12,
    input: () => input(field.value),
  });
  return field;
}

export function choice<Value extends string>(
  label: string,
  options: readonly [Value, string][],
  value: Value,
  change: (value: Value) => void,
): HTMLElement {
  const items = options.map(([option, text]) => h('option', { value: option, selected: option === value }, text));
  const select: HTMLSelectElement = h(
    'select',
    { 'aria-label': label, title: label, 'data-key': label, change: () => change(select.value as Value) },
    ...items,
  );
  return select;
}

/** Tabs that share one body, which moves into the view of the chosen tab. */
export function tabs<Id extends string>(
  titles: readonly [Id, string][],
  body: HTMLElement,
  change: (id: Id) => void,
): { element: HTMLElement; choose(id: Id): void } {
  const views = new Map(titles.map(([id]) => [id, h('vscode-panel-view', { id: `view-${id}` })]));
  const heads = titles.map(([id, title]) => h('vscode-panel-tab', { id }, title));
  const element: HTMLElement & { activeid?: string } = h(
    'vscode-panels',
    { 'aria-label': 'Views' },
    ...heads,
    ...views.values(),
  );
  element.addEventListener('change', ({ target }) => target === element && change(element.activeid as Id));
  return {
    element,
    choose(id) {
      if (element.activeid !== id) element.activeid = id;
      if (body.parentElement !== views.get(id)) views.get(id)?.append(body);
    },
  };
}
