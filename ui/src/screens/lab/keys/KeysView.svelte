<script lang="ts">
  import KeyRound from '@lucide/svelte/icons/key-round';
  import Button from '../../../controls/Button.svelte';
  import EmptyState from '../../../controls/EmptyState.svelte';
  import { keepingPlace } from '../../../controls/keep-place';
  import Loading from '../../../controls/Loading.svelte';
  import PanelHeader from '../../../controls/PanelHeader.svelte';
  import ScrollingPage from '../../../controls/ScrollingPage.svelte';
  import Warning from '../../../controls/Warning.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import { Action } from '../../../state/queries/action.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import GroupKeys from './GroupKeys.svelte';
  import { KeyServer } from './key-server';
  import SignallingKey from './SignallingKey.svelte';

  const desk = getDesk();
  const server = new KeyServer();
  const delivering = new Action();

  const groups = $derived(server.value?.groups ?? []);
  const withholds = $derived(groups.some(({ keys }) => keys.some((key) => key.withheld_from)));
  const signals = $derived(desk.view.keys.some(({ kind }) => kind === 'signalling'));
</script>

{#if !server.value}
  <Loading what="list" problem={server.problem} onretry={server.refresh} />
{:else if groups.length === 0 && !signals}
  <EmptyState
    icon={KeyRound}
    title={t('protection-lab-is-not-protected')}
    text={desk.onBuiltInLab ? t('protection-start-it-again') : t('protection-start-it-with-flag')}
  />
{:else}
  <div class="flex-column fill">
    <PanelHeader>
      <h2>{t('protection-keys')}</h2>
      <span class="caption truncate fill">{t('protection-lab-plays-key-servers')}</span>
      <Button
        small
        disabled={!withholds}
        onclick={keepingPlace(() => delivering.run(() => server.order({ order: 'deliver' })))}
      >
        {t('protection-deliver')}
      </Button>
    </PanelHeader>
    <ScrollingPage>
      <Warning problem={delivering.problem ?? server.problem} />
      {#each groups as group (group.group)}<GroupKeys {group} onorder={server.order} />{/each}
      {#if signals}<SignallingKey onorder={server.order} />{/if}
    </ScrollingPage>
  </div>
{/if}
