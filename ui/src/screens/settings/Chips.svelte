<!-- @component A short list of values, each of which can be removed. -->
<script lang="ts">
  import DismissButton from '../../controls/DismissButton.svelte';
  import { t } from '../../words/catalogue.svelte';

  interface Props {
    label: string;
    values: string[];
    nameOf?: (value: string) => string;
    onchange: (values: string[]) => void;
  }

  let { label, values, nameOf = (value) => value, onchange }: Props = $props();
</script>

{#if values.length > 0}
  <ul aria-label={label}>
    {#each values as value, index (index)}
      <li class="flex-row gap-1">
        <bdi>{nameOf(value)}</bdi>
        <DismissButton
          label={t('settings-remove-value', { value: nameOf(value) })}
          onclick={() => onchange(values.toSpliced(index, 1))}
        />
      </li>
    {/each}
  </ul>
{/if}

<style>
  ul {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-2);
  }

  li {
    padding-left: var(--space-2);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    font-size: var(--text-md);
    overflow-wrap: anywhere;
  }
</style>
