import type { VNode } from 'preact';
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

function Fixes({ fixes }: Pick<ShownNotice, 'fixes'>): VNode {
  return (
    <div class="row fixes">
      {fixes.map(({ title, ...fix }) => (
        <button
          key={title}
          type="button"
          class="fix"
          title={title}
          data-key={title}
          onClick={() => edit({ type: 'fixData', fix })}
        >
          {title}
        </button>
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
