<script lang="ts">
  import ArrowRightLeft from '@lucide/svelte/icons/arrow-right-left';
  import type { Item } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { nameOfItem } from './words';

  let { item }: { item: Item } = $props();
  const desk = getDesk();
</script>

{#if session.testerTools}
  <Button
    variant="quiet"
    icon={ArrowRightLeft}
    label={t('common-show-on-wire')}
    onclick={() => desk.showOnWire({ kind: 'item', id: item.id }, nameOfItem(item))}
  />
{/if}
