<!-- @component The inbox, or all that was sent to several. -->
<script lang="ts">
  import Avatar from '../../controls/Avatar.svelte';
  import PanelHeader from '../../controls/PanelHeader.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import type { INBOX, SEVERAL } from '../../state/party';
  import { t } from '../../words/catalogue.svelte';
  import Composer from './composer/Composer.svelte';
  import Pane from './Pane.svelte';
  import Timeline from './timeline/Timeline.svelte';

  let { place, dropping }: { place: typeof INBOX | typeof SEVERAL; dropping: boolean } = $props();
  const desk = getDesk();

  const isInbox = $derived(place.kind === 'inbox');
  const name = $derived(isInbox ? t('dispatch-inbox') : t('audiences-to-several'));
</script>

<Pane {place} name={t('audiences-several')} {dropping}>
  <PanelHeader>
    <Avatar kind={place.kind} {name} --avatar-size="1.625rem" />
    <h2 class="panel-title">{name}</h2>
    <span class="caption truncate fill">
      {isInbox
        ? t('dispatch-count-unread', { count: desk.roster.unread })
        : t('audiences-one-list')}
    </span>
  </PanelHeader>
  <Timeline {place} />
  {#if !isInbox}<Composer draft={desk.drafts.of(place, null)} />{/if}
</Pane>
