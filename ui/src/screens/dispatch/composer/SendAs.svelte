<script lang="ts">
  import type { AliasId } from '../../../bridge/protocol';
  import Select from '../../../controls/Select.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import type { Draft } from '../../../state/sending/draft.svelte';
  import { t } from '../../../words/catalogue.svelte';

  let { draft }: { draft: Draft } = $props();
  const desk = getDesk();
  const options = $derived([
    { value: null, label: t('composer-as-yourself') },
    ...desk.usableAliases.map(({ id, name }) => ({
      value: id,
      label: t('composer-as-name', { name }),
    })),
  ]);

  function choose(role: AliasId | null) {
    desk.drafts.chooseRole(role);
    if (draft.isBegun) draft.choices.role = role;
  }
</script>

{#if options.length > 1}
  <Select
    quiet
    label={t('composer-send-as')}
    {options}
    bind:value={() => desk.aliasOf(draft), choose}
  />
{/if}
