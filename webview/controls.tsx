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
import type { ComponentChildren, HTMLAttributes, VNode } from 'preact';

provideVSCodeDesignSystem().register(
  vsCodeButton(),
  vsCodeCheckbox(),
  vsCodePanels(),
  vsCodePanelTab(),
  vsCodePanelView(),
  vsCodeTextField(),
);

type Custom<Own = object> = HTMLAttributes<HTMLElement & Own> & Partial<Own>;

declare module 'preact' {
  namespace JSX {
    interface IntrinsicElements {
      'vscode-button': Custom<{ appearance: string }>;
      'vscode-checkbox': Custom<{ checked: boolean }>;
      'vscode-text-field': Custom<{ value: string; placeholder: string; size: number }>;
      'vscode-panels': Custom<{ activeid: string }>;
      'vscode-panel-tab': Custom;
      'vscode-panel-view': Custom;
    }
  }
}

interface Pressable {
  label: string;
  onClick(): void;
}

export function Button({ label, onClick, primary = false }: Pressable & { primary?: boolean }): VNode {
  return (
    <vscode-button appearance={primary ? 'primary' : 'secondary'} data-key={label} onClick={onClick}>
      {label}
    </vscode-button>
  );
}

export function Icon({ name }: { name: string }): VNode {
  return <span class={`codicon codicon-${name}`} aria-hidden="true" />;
}

type IconButtonProps = Pressable & { icon: string; pressed?: boolean; disabled?: boolean };

/** A disabled one can still hold the focus, which would else be lost as it is pressed for the last time. */
export function IconButton({ icon, label, onClick, pressed, disabled = false }: IconButtonProps): VNode {
  return (
    <button
      type="button"
      class="icon"
      title={label}
      aria-label={label}
      aria-pressed={pressed}
      aria-disabled={disabled || undefined}
      data-key={label}
      onClick={() => disabled || onClick()}
    >
      <Icon name={icon} />
    </button>
  );
}

export function Link({ label, onClick }: Pressable): VNode {
  return (
    <button type="button" class="link" data-key={label} onClick={onClick}>
      {label}
    </button>
  );
}

export function Checkbox(props: { label: string; checked: boolean; onChange(checked: boolean): void }): VNode {
  const { label, checked, onChange } = props;
  // The toolkit reports a change also when the program sets the box.
  return (
    <vscode-checkbox
      checked={checked}
      data-key={label}
      onChange={({ currentTarget }) => currentTarget.checked !== checked && onChange(currentTarget.checked)}
    >
      {label}
    </vscode-checkbox>
  );
}

interface TextFieldProps {
  label: string;
  value: string;
  onInput(text: string): void;
  onKeyDown?(event: KeyboardEvent): void;
}

export function TextField({ label, value, onInput, onKeyDown }: TextFieldProps): VNode {
  return (
    <vscode-text-field
      placeholder={label}
      aria-label={label}
      data-key={label}
      size={Math.max(10, label.length)}
      value={value}
      onInput={({ currentTarget }) => onInput(currentTarget.value)}
      onKeyDown={onKeyDown}
    />
  );
}

export function isInTextField(target: EventTarget | null): boolean {
  return target instanceof HTMLElement && target.closest('vscode-text-field') !== null;
}

export type Options<Value extends string = string> = readonly (readonly [value: Value, text: string])[];

interface ChoiceProps<Value extends string> {
  label: string;
  options: Options<Value>;
  value: Value;
  onChange(value: Value): void;
}

export function Choice<Value extends string>({ label, options, value, onChange }: ChoiceProps<Value>): VNode {
  return (
    <select
      aria-label={label}
      title={label}
      data-key={label}
      value={value}
      onChange={({ currentTarget }) => onChange(options[currentTarget.selectedIndex][0])}
    >
      {options.map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </select>
  );
}

/** A list of things to do, which shows its prompt again once one is chosen. */
export function Menu(props: { label: string; prompt: string; options: Options; onChoose(value: string): void }): VNode {
  const { label, prompt, options, onChoose } = props;
  const take = (select: HTMLSelectElement): void => {
    const chosen = options[select.selectedIndex - 1];
    select.selectedIndex = 0;
    if (chosen) onChoose(chosen[0]);
  };
  return (
    <select
      class="menu"
      aria-label={label}
      title={label}
      data-key={label}
      onChange={(event) => take(event.currentTarget)}
    >
      <option value="">{prompt}</option>
      {options.map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </select>
  );
}

interface TabsProps<Id extends string> {
  titles: Options<Id>;
  active: Id;
  onChange(id: Id): void;
  /** What the active tab holds. */
  children: ComponentChildren;
}

export function Tabs<Id extends string>({ titles, active, onChange, children }: TabsProps<Id>): VNode {
  const follow = (activeid: string): void => {
    const chosen = titles.find(([id]) => id === activeid && id !== active);
    if (chosen) onChange(chosen[0]);
  };
  return (
    <vscode-panels
      aria-label="Views"
      activeid={active}
      onChange={({ target, currentTarget }) => target === currentTarget && follow(currentTarget.activeid)}
    >
      {titles.map(([id, title]) => (
        <vscode-panel-tab key={id} id={id}>
          {title}
        </vscode-panel-tab>
      ))}
      {titles.map(([id]) => (
        <vscode-panel-view key={id} id={`view-${id}`}>
          {id === active && children}
        </vscode-panel-view>
      ))}
    </vscode-panels>
  );
}
