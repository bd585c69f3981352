<!-- @component How many of a group's members are signed in to it. Where the server has not said, nothing is guessed. -->
<script lang="ts">
  import type { GroupId } from '../../bridge/protocol';
  import { units } from '../../state/units.svelte';
  import { t } from '../../words/catalogue.svelte';

  /** `worded` gives a sentence, and the reason if there is no count. */
  let { group, worded = false }: { group: GroupId; worded?: boolean } = $props();

  const { affiliated, members, trouble } = $derived(
    units.presenceIn(group) ?? { affiliated: null, members: 0, trouble: null },
  );
  const sentence = $derived(
    affiliated === null ? null : t('units-count-signed-in', { affiliated, members }),
  );
</script>

{#if worded}
  <p class="caption">
    {sentence}
    {#if trouble || !sentence}{t('units-presence-trouble', { trouble: trouble ?? 'none' })}{/if}
  </p>
{:else if sentence}
  <span class="caption figures" role="img" aria-label={sentence} title={sentence}
    >{affiliated}/{members}</span
  >
{/if}

<style>
  span {
    font-weight: normal;
  }
</style>
