<script lang="ts">
  import Zap from '@lucide/svelte/icons/zap';
  import Button from '../../controls/Button.svelte';
  import Popover from '../../controls/Popover.svelte';
  import { getDesk } from '../../state/desk.svelte';

  let { onpick }: { onpick: (text: string) => void } = $props();
  const desk = getDesk();
</script>

<Popover label="Quick texts" placement="above-start" --popover-width="18rem">
  {#snippet trigger(attributes)}
    <Button variant="quiet" icon={Zap} label="Quick texts" {...attributes} />
  {/snippet}
  {#snippet children(close)}
    <div>
      {#each desk.settings.quick_texts as text, index (index)}
        <button
          type="button"
          data-first-focus
          onclick={() => {
            close();
            onpick(text);
          }}
        >
          <bdi>{text}</bdi>
        </button>
      {:else}
        <p class="caption">There are no quick texts. Add them in Settings.</p>
      {/each}
    </div>
  {/snippet}
</Popover>

<style>
  div {
    display: grid;
    padding: var(--space-1);
  }

  button,
  p {
    padding: var(--space-2);
    border-radius: var(--radius);
    outline-offset: -2px;
    overflow-wrap: anywhere;
  }

  button:hover {
    background: var(--hover);
  }
</style>
