import { signal } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';

const opened = signal<Record<string, boolean>>({});

/** Stays open or closed as the user left it, also in another tab or file. */
export function Section({ id, title, children }: { id: string; title: string; children: ComponentChildren }): VNode {
  const isOpen = opened.value[id] ?? false;
  const follow = (open: boolean): void => {
    opened.value = { ...opened.value, [id]: open };
  };
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => follow(currentTarget.open)}>
      <summary data-key={id}>{title}</summary>
      <div>{isOpen && children}</div>
    </details>
  );
}
