<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { Snippet } from 'svelte';
  import type { Tone } from '../format/status';

  interface Props {
    icon: LucideIcon;
    tone?: Tone;
    title: string;
    text: string;
    children?: Snippet;
  }

  let { icon: Icon, tone = 'neutral', title, text, children }: Props = $props();
</script>

<div class="empty flex-column gap-1 fill" data-tone={tone}>
  <span class="icon"><Icon /></span>
  <strong>{title}</strong>
  <p>{text}</p>
  {@render children?.()}
</div>

<style>
  .empty {
    align-items: center;
    justify-content: center;
    padding: var(--space-4) var(--space-6);
    overflow: hidden;
    text-align: center;
  }

  .icon {
    --icon-size: 1.25rem;
    display: flex;
    margin-bottom: var(--space-2);
    padding: var(--space-3);
    border-radius: var(--radius-full);
    background: var(--tone-soft);
    color: var(--tone-ink);
  }

  p {
    max-width: 22rem;
    margin-bottom: var(--space-2);
    color: var(--ink-muted);
    font-size: var(--text-md);
    overflow-wrap: anywhere;
  }
</style>
