<!-- @component Where a run of the inbox's items came from, and the way there. -->
<script lang="ts">
  import ArrowRight from '@lucide/svelte/icons/arrow-right';
  import type { Item } from '../../../bridge/protocol';
  import Button from '../../../controls/Button.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import { sameParty } from '../../../state/party';
  import { t } from '../../../words/catalogue.svelte';

  let { item, previous }: { item: Item; previous: Item | undefined } = $props();
  const { directory, navigation } = getDesk();

  function go() {
    navigation.write(item.party);
    navigation.selected = item.key;
  }
</script>

{#if !previous || !sameParty(previous.party, item.party)}
  <div class={['split-row gap-2', { 'rule-above': previous }]}>
    <span class="overline truncate"><bdi>{directory.partyName(item.party)}</bdi></span>
    <Button small variant="quiet" icon={ArrowRight} tabindex={-1} onclick={go}>
      {t('dispatch-go-to-conversation')}
    </Button>
  </div>
{/if}

<style>
  div {
    padding: var(--space-1) var(--space-2) 0 var(--space-4);
  }
</style>
