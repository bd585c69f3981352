<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { Snippet } from 'svelte';
  import type { Tone } from '../format/status';

  interface Props {
    icon: LucideIcon;
    tone?: Tone;
    /** An alarm, rather than a standing notice. */
    urgent?: boolean;
    children: Snippet;
    action?: Snippet;
  }

  let { icon: Icon, tone = 'warn', urgent = false, children, action }: Props = $props();
</script>

<div class={['banner tone-bar gap-3', { urgent }]} data-tone={tone}>
  <Icon />
  <div class="words" role={urgent ? 'alert' : 'status'}>{@render children()}</div>
  {@render action?.()}
</div>

<style>
  .banner {
    min-height: var(--control-sm);
    padding: var(--space-half) var(--space-2) var(--space-half) var(--space-4);
    background: var(--panel);
    font-size: var(--text-sm);
  }

  .urgent {
    --icon-size: 1.25rem;
    flex-wrap: wrap;
    justify-content: end;
    row-gap: var(--space-1);
    padding-block: var(--space-2);
    border-color: var(--warn-line);
    background: var(--warn-soft);
    box-shadow: inset var(--space-1) 0 var(--warn);
    font-size: var(--text-md);
  }

  .words {
    flex: 1;
    overflow-wrap: anywhere;
  }

  /* In a narrow window the buttons go below, rather than squeeze the words into a column. */
  @media (max-width: 1100px) {
    .urgent:has(:global(button + button + button)) .words {
      flex-basis: 90%;
    }
  }
</style>
