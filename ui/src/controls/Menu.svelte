<!-- @component A button that offers a short list of choices. -->
<script lang="ts" generics="T">
  import type { LucideIcon } from '@lucide/svelte';
  import type { ComponentProps } from 'svelte';
  import Button from './Button.svelte';
  import DeniedButton from './DeniedButton.svelte';
  import Popover from './Popover.svelte';

  interface Props {
    label: string;
    icon: LucideIcon;
    /** Shows the label beside the icon. */
    worded?: boolean;
    placement?: ComponentProps<typeof Popover>['placement'];
    options: { value: T; label: string }[];
    /** Shown above the choices. */
    caption?: string;
    /** Why the network allows none of the choices. */
    denial?: string;
    onpick: (value: T) => void;
  }

  let {
    label,
    icon,
    worded = false,
    placement = 'above-start',
    options,
    caption,
    denial,
    onpick,
  }: Props = $props();
</script>

{#if denial}
  <DeniedButton {label} {icon} {worded} {placement} reason={denial} />
{:else}
  <Popover {label} {placement} --popover-width="18rem">
    {#snippet trigger(attributes)}
      {#if worded}
        <Button {icon} {...attributes}>{label}</Button>
      {:else}
        <Button variant="quiet" {icon} {label} {...attributes} />
      {/if}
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
{/if}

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
