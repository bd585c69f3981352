<!-- @component Extend for a sender who was warned. Grant and Refuse for whoever warned them. -->
<script lang="ts">
  import Button from '../../controls/Button.svelte';
  import { keepingPlace } from '../../controls/keep-place';
  import { getDesk } from '../../state/desk.svelte';
  import { questionOf, type ReleasedItem } from '../../state/releases.svelte';
  import { t } from '../../words/catalogue.svelte';

  let { item, small = false }: { item: ReleasedItem; small?: boolean } = $props();
  const { releases } = getDesk();

  const question = $derived(questionOf(item));

  const answering = (grant: boolean) => ({
    small,
    disabled: releases.isAnswering(item),
    onclick: keepingPlace(() => releases.answer(item, grant)),
  });
</script>

{#if question}
  <div class="flex-row gap-1">
    <Button variant="primary" {...answering(true)}>
      {question === 'extend' ? t('release-extend') : t('release-grant')}
    </Button>
    {#if question === 'decide'}<Button {...answering(false)}>{t('common-refuse')}</Button>{/if}
  </div>
{/if}
