<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { Snippet } from 'svelte';
  import type { Tone } from '../format/status';

  interface Props {
    tone?: Tone;
    icon?: LucideIcon;
    title?: string;
    children: Snippet;
  }

  let { tone = 'neutral', icon: Icon, title, children }: Props = $props();
</script>

<span data-tone={tone} {title}>
  {#if Icon}<Icon />{/if}
  {@render children()}
</span>

<style>
  span {
    --icon-size: 0.75rem;
    display: inline-flex;
    flex: none;
    align-items: center;
    gap: var(--space-1);
    padding: var(--space-half) var(--space-2);
    border-radius: var(--radius-full);
    background: var(--tone-soft);
    color: var(--tone-ink);
    font-size: var(--text-xs);
    font-weight: var(--weight-medium);
    white-space: nowrap;
  }
</style>
