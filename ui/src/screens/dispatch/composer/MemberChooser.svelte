<script lang="ts">
  import { untrack } from 'svelte';
  import { SvelteSet } from 'svelte/reactivity';
  import type { UserId } from '../../../bridge/protocol';
  import Button from '../../../controls/Button.svelte';
  import Dialog from '../../../controls/Dialog.svelte';
  import RowList from '../../../controls/RowList.svelte';
  import SearchBox from '../../../controls/SearchBox.svelte';
  import { matcher } from '../../../format/text';
  import { getDesk } from '../../../state/desk.svelte';
  import { session } from '../../../state/session.svelte';
  import { t } from '../../../words/catalogue.svelte';

  interface Props {
    members: UserId[];
    initial: UserId[];
    onchoose: (chosen: UserId[]) => void;
    onclose: () => void;
  }

  let { members, initial, onchoose, onclose }: Props = $props();
  const desk = getDesk();

  const chosen = new SvelteSet(untrack(() => initial));
  let query = $state('');
  let cursor = $state<UserId | null>(null);

  const found = $derived.by(() => {
    const matches = matcher(query);
    return members.filter((id) => matches(desk.directory.userName(id)));
  });

  function toggle(id: UserId) {
    if (!chosen.delete(id)) chosen.add(id);
  }
</script>

<Dialog title={t('composer-choose-who-gets-file')} {onclose}>
  {#snippet children(close)}
    <div class="flex-row">
      <SearchBox label={t('composer-find-member')} bind:value={query} />
      <Button onclick={() => found.forEach((id) => chosen.add(id))}>{t('common-all')}</Button>
      <Button onclick={() => found.forEach((id) => chosen.delete(id))}>{t('composer-none')}</Button>
    </div>
    <div class="members flex-column framed">
      {#if found.length > 0}
        <RowList
          label={t('composer-members')}
          rows={found}
          keyOf={(id) => id}
          selected={cursor}
          onselect={(id) => (cursor = id)}
          onactivate={toggle}
        >
          {#snippet children(id)}
            {@const name = desk.directory.userName(id)}
            <div class="member list-row gap-3" role="gridcell" title={session.forTesters(id)}>
              <input type="checkbox" tabindex="-1" aria-label={name} checked={chosen.has(id)} />
              <span class="truncate" aria-hidden="true"><bdi>{name}</bdi></span>
            </div>
          {/snippet}
        </RowList>
      {:else}
        <p class="member caption list-row gap-3">{t('composer-no-member-has-that-name')}</p>
      {/if}
    </div>
    <div class="flex-row">
      <p class="caption figures fill" role="status">
        {t('composer-chosen-of-members', { chosen: chosen.size, members: members.length })}
      </p>
      <Button onclick={close}>{t('common-cancel')}</Button>
      <Button
        variant="primary"
        disabled={chosen.size === 0}
        onclick={() => {
          onchoose(members.filter((id) => chosen.has(id)));
          close();
        }}
      >
        {t('common-done')}
      </Button>
    </div>
  {/snippet}
</Dialog>

<style>
  .members {
    height: min(21rem, 50vh);
    overflow: hidden;
  }

  .member {
    height: var(--row-height);
    padding: 0 var(--space-3);
  }
</style>
