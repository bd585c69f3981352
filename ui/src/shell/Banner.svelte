<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { Snippet } from 'svelte';
  import type { Tone } from '../format/status';

  interface Props {
    icon: LucideIcon;
    tone?: Tone;
    /** One of the `Hindrances`. */
    urgent?: boolean;
    label?: string;
    children: Snippet;
    action?: Snippet;
  }

  let { icon: Icon, tone = 'warn', urgent = false, label, children, action }: Props = $props();
</script>

<div class={['banner tone-bar', { urgent }]} data-tone={tone} role="group" aria-label={label}>
  <Icon />
  <div class="words fill" role={urgent ? 'alert' : 'status'}>{@render children()}</div>
  {@render action?.()}
</div>

<style>
  .banner {
    min-height: var(--control-sm);
    padding: var(--space-half) var(--space-2) var(--space-half) var(--space-4);
    background: var(--panel);
    font-size: var(--text-sm);
  }

  /* Inverted, to be loud in no alarm's colour. The end is left free for the button that unfolds it. */
  .urgent {
    min-height: var(--row-height);
    padding: var(--space-1) calc(var(--bar-height) + var(--space-4)) var(--space-1) var(--space-4);
    background: var(--ink);
    color: var(--surface);
    font-size: var(--text-md);
    --on-banner: var(--surface);
  }

  .urgent[data-tone='off-network'] {
    background: var(--off-network-loud);
    color: var(--on-off-network);
    --on-banner: var(--on-off-network);
  }

  .urgent :global(:focus-visible:not([role='dialog'] *)) {
    outline-color: var(--on-banner);
  }

  .words {
    overflow: hidden;
    overflow-wrap: anywhere;
    text-overflow: ellipsis;
    white-space: var(--banner-wrap, normal);
  }
</style>
