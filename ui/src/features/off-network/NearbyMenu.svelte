<!-- @component How many are nearby, and behind it who they are. -->
<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import UsersIcon from '@lucide/svelte/icons/users';
  import type { UserId } from '../../bridge/protocol';
  import Avatar from '../../controls/Avatar.svelte';
  import Button from '../../controls/Button.svelte';
  import EmptyState from '../../controls/EmptyState.svelte';
  import Popover from '../../controls/Popover.svelte';
  import RowList from '../../controls/RowList.svelte';
  import { plainLine } from '../../format/text';
  import { getDesk } from '../../state/desk.svelte';
  import { byName } from '../../state/directory';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { describeStranger } from './nearby';

  const MOST_SHOWN = 7;

  const desk = getDesk();
  let cursor = $state<UserId | null>(null);

  // Strangers come last, so that none can push a known unit out of sight.
  const rows = $derived(
    [...desk.nearby.values()]
      .map((it) => ({
        id: it.user,
        name: desk.directory.userName(it.user),
        stranger: describeStranger(desk, it),
      }))
      .sort(
        (a, b) =>
          Number(a.stranger !== null) - Number(b.stranger !== null) || byName(a.name, b.name),
      ),
  );
</script>

<Popover label={t('common-nearby')}>
  {#snippet trigger(attributes)}
    <Button small icon={UsersIcon} {...attributes}>
      <span class="figures">{t('off-network-how-many-nearby', { count: rows.length })}</span>
      <ChevronDown />
    </Button>
  {/snippet}
  {#snippet children(close)}
    <div class="list flex-column">
      {#if rows.length === 0}
        <EmptyState
          icon={UsersIcon}
          title={t('off-network-nobody-is-heard-yet')}
          text={t('off-network-unit-appears-here-once')}
        />
      {:else}
        <p class="about caption rule-below">{t('off-network-each-id-is-only-claim')}</p>
        <RowList
          label={t('off-network-nearby-users')}
          {rows}
          keyOf={({ id }) => id}
          selected={cursor}
          onselect={({ id }) => (cursor = id)}
          onactivate={({ id }) => {
            close();
            desk.navigation.write({ kind: 'user', id });
          }}
          data-first-focus
          --list-height="calc({Math.min(rows.length, MOST_SHOWN)} * var(--bar-height))"
        >
          {#snippet children({ id, name, stranger })}
            <div class="user" role="gridcell" title={session.forTesters(plainLine(id))}>
              <Avatar kind={stranger ? 'unknown' : 'user'} {name} --avatar-size="1.5rem" />
              <div>
                <p class="truncate"><bdi>{name}</bdi></p>
                <p class={['caption truncate', { stranger }]}>
                  <bdi>{stranger ?? plainLine(id)}</bdi>
                </p>
              </div>
            </div>
          {/snippet}
        </RowList>
      {/if}
    </div>
  {/snippet}
</Popover>

<style>
  .list {
    min-height: 0;
    color: var(--ink);
  }

  .about {
    padding: var(--space-2) var(--space-3);
  }

  .user {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    align-items: center;
    gap: var(--space-3);
    height: var(--bar-height);
    padding: 0 var(--space-3);
    background: var(--row-ground);
    line-height: 1.25;
    cursor: pointer;
  }

  .stranger {
    color: var(--warn-ink);
  }
</style>
