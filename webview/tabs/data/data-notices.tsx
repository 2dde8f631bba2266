import type { VNode } from 'preact';
import type { Action } from '../../../src/language/actions';
import type { ShownNotice } from '../../../src/protocol/jobs';
import { edit } from '../../store';
import { Notice } from '../../widgets/notice';

const KINDS = { error: 'error', warning: 'caution', info: 'info' } as const;

interface Props {
  notices: readonly ShownNotice[];
  editable: boolean;
  /** A message that is on show already. */
  told?: string;
}

/** The button goes with the notice that it settles, so the focus is first handed to what is around it. */
export function FixButton({ title, action }: { title: string; action: Action }): VNode {
  const apply = (button: HTMLElement): void => {
    const heir = button.closest('li')?.querySelector('select') ?? button.closest('section');
    heir?.focus({ preventScroll: true });
    edit(action);
  };
  return (
    <button
      type="button"
      class="fix"
      title={title}
      data-key={title}
      onClick={({ currentTarget }) => apply(currentTarget)}
    >
      {title}
    </button>
  );
}

function Fixes({ fixes }: Pick<ShownNotice, 'fixes'>): VNode {
  return (
    <div class="row fixes">
      {fixes.map(({ title, ...fix }) => (
        <FixButton key={title} title={title} action={{ type: 'fixData', fix }} />
      ))}
    </div>
  );
}

export function DataNotices({ notices, editable, told }: Props): VNode {
  const noticeOf = ({ severity, message, fixes }: ShownNotice): VNode | false => {
    const buttons = editable && fixes.length > 0 && <Fixes key={message} fixes={fixes} />;
    if (message === told) return buttons;
    return (
      <Notice key={message} kind={KINDS[severity]}>
        {message}
        {buttons}
      </Notice>
    );
  };
  return <>{notices.map(noticeOf)}</>;
}
