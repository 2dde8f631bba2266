import type { ComponentChildren, VNode } from 'preact';

const ICONS = { good: 'pass', caution: 'warning', error: 'error', info: 'info' };

export function Notice({ kind, children }: { kind: keyof typeof ICONS; children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${kind}`}>
      <span class={`codicon codicon-${ICONS[kind]}`} role="img" aria-label={kind} />
      <div>{children}</div>
    </div>
  );
}

export function Paragraphs({ lines }: { lines: readonly string[] }): VNode {
  return (
    <>
      {lines.map((line) => (
        <p key={line}>{line}</p>
      ))}
    </>
  );
}
