<!-- @component A button that offers a short list of choices above itself. -->
<script lang="ts" generics="T">
  import type { LucideIcon } from '@lucide/svelte';
  import Button from './Button.svelte';
  import Popover from './Popover.svelte';

  interface Props {
    label: string;
    icon: LucideIcon;
    options: { value: T; label: string }[];
    /** Shown above the choices. */
    caption?: string;
    onpick: (value: T) => void;
  }

  let { label, icon, options, caption, onpick }: Props = $props();
</script>

<Popover {label} placement="above-start" --popover-width="18rem">
  {#snippet trigger(attributes)}
    <Button variant="quiet" {icon} {label} {...attributes} />
  {/snippet}
  {#snippet children(close)}
    <div>
      {#if caption}<p class="caption">{caption}</p>{/if}
      {#each options as option, index (index)}
        <button
          type="button"
          data-first-focus
          onclick={() => {
            close();
            onpick(option.value);
          }}
        >
          <bdi>{option.label}</bdi>
        </button>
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
