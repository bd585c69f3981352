<script lang="ts">
  import Dialog from '../controls/Dialog.svelte';
  import { ACKNOWLEDGE_KEY, EXTEND_KEY, MODIFIER, SHORTCUTS } from './shortcuts';

  const SECTIONS: Record<string, { does: string; keys: string[] }[]> = {
    Anywhere: [
      { does: 'Acknowledge the top alarm', keys: [ACKNOWLEDGE_KEY] },
      { does: 'Ask for more time, or grant it', keys: [EXTEND_KEY] },
      ...SHORTCUTS.map(({ does, key }) => ({ does, keys: [MODIFIER, key.toUpperCase()] })),
      { does: 'This list', keys: ['?'] },
    ],
    'In a list': [
      { does: 'Move', keys: ['↑', '↓'] },
      { does: 'Open, expand or tick', keys: ['Enter'] },
      { does: 'Reply to the selected message', keys: ['R'] },
      { does: 'Close the details', keys: ['Esc'] },
    ],
    'While writing': [
      { does: 'Send', keys: ['Enter'] },
      { does: 'New line', keys: ['Shift', 'Enter'] },
      { does: 'Stop replying', keys: ['Esc'] },
    ],
  };

  let { onclose }: { onclose: () => void } = $props();
</script>

<Dialog title="Keyboard shortcuts" {onclose} --dialog-width="44rem">
  <div class="columns">
    {#each Object.entries(SECTIONS) as [title, shortcuts] (title)}
      <section>
        <h3 class="overline">{title}</h3>
        <dl>
          {#each shortcuts as { does, keys } (does)}
            <div>
              <dt>{does}</dt>
              <dd>
                {#each keys as key (key)}<kbd>{key}</kbd>{/each}
              </dd>
            </div>
          {/each}
        </dl>
      </section>
    {/each}
  </div>
</Dialog>

<style>
  .columns {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--space-4) var(--space-8);
  }

  section:first-child {
    grid-row: span 2;
  }

  dl div {
    display: flex;
    align-items: center;
    justify-content: space-between;
    min-height: var(--control);
    border-bottom: 1px solid var(--line);
    font-size: var(--text-md);
  }

  dd {
    display: flex;
    gap: var(--space-1);
  }
</style>
