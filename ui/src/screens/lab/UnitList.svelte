<script lang="ts">
  import SearchX from '@lucide/svelte/icons/search-x';
  import Siren from '@lucide/svelte/icons/siren';
  import type { LabUnit, UserId } from '../../bridge/protocol';
  import Avatar from '../../controls/Avatar.svelte';
  import EmptyState from '../../controls/EmptyState.svelte';
  import ListPanel from '../../controls/ListPanel.svelte';
  import RowList from '../../controls/RowList.svelte';
  import SearchBox from '../../controls/SearchBox.svelte';
  import Tag from '../../controls/Tag.svelte';
  import { matcher, plainLine } from '../../format/text';
  import { units } from '../../state/units.svelte';
  import { t } from '../../words/catalogue.svelte';

  interface Props {
    rows: (LabUnit & { name: string })[];
    selected: UserId;
    onselect: (id: UserId) => void;
  }

  let { rows, selected, onselect }: Props = $props();
  let query = $state('');

  const found = $derived.by(() => {
    const matches = matcher(query);
    return rows.filter(({ name }) => matches(name));
  });

  function selectFirst({ key }: KeyboardEvent) {
    if (key === 'Enter' && found[0]) onselect(found[0].id);
  }
</script>

<ListPanel label={t('lab-simulated-units')} --bar-gap="var(--space-2)">
  {#snippet bar()}
    <SearchBox label={t('lab-search-units')} bind:value={query} onkeydown={selectFirst} />
  {/snippet}
  {#if found.length > 0}
    <RowList
      label={t('lab-simulated-units')}
      rows={found}
      keyOf={({ id }) => id}
      {selected}
      onselect={({ id }) => onselect(id)}
    >
      {#snippet children({ id, name, online, nearby, alerts })}
        {@const status = units.of(id)?.status_text}
        <div class={['unit list-row', { open: id === selected }]} role="gridcell" title={id}>
          <Avatar kind="user" {name} --avatar-size="1.5rem" />
          <div class="words fill">
            <p class="name truncate"><bdi>{name}</bdi></p>
            <p class="caption truncate">
              <span class={['dot', { online }]}></span>
              {online ? t('lab-online') : t('lab-offline')}
              {#if nearby}· {t('common-nearby')}{/if}
              {#if status}· <bdi>{plainLine(status)}</bdi>{/if}
            </p>
          </div>
          {#if alerts.length > 0}
            <Tag tone="emergency" icon={Siren}>
              {alerts.length === 1
                ? t('common-alert')
                : t('lab-count-alerts', { count: alerts.length })}
            </Tag>
          {/if}
        </div>
      {/snippet}
    </RowList>
  {:else}
    <EmptyState
      icon={SearchX}
      title={t('common-no-match')}
      text={t('lab-no-simulated-unit-has-that-name')}
    />
  {/if}
</ListPanel>

<style>
  .unit {
    margin: 0 var(--space-2);
    padding: var(--space-1) var(--space-2);
    border-radius: var(--radius);
    -webkit-user-select: none;
    user-select: none;
  }

  .words {
    line-height: 1.3;
  }

  .open .name {
    color: var(--accent-ink);
    font-weight: var(--weight-strong);
  }

  .dot {
    display: inline-block;
    width: var(--space-2);
    height: var(--space-2);
    border: 1px solid var(--idle);
    border-radius: var(--radius-full);
  }

  .online {
    border-color: var(--good);
    background: var(--good);
  }
</style>
