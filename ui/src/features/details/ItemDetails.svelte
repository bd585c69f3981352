<script lang="ts">
  import XIcon from '@lucide/svelte/icons/x';
  import { ask } from '../../bridge';
  import type { Item, ItemKey } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Loading from '../../controls/Loading.svelte';
  import PanelHeader from '../../controls/PanelHeader.svelte';
  import Time from '../../controls/Time.svelte';
  import { nameAddressees } from '../../format/addressees';
  import { plainLine } from '../../format/text';
  import Addressees from '../items/Addressees.svelte';
  import FileSummary from '../items/FileSummary.svelte';
  import ItemMarks from '../items/ItemMarks.svelte';
  import ItemStatus from '../items/ItemStatus.svelte';
  import ItemText from '../items/ItemText.svelte';
  import ReplacedNote from '../items/ReplacedNote.svelte';
  import Thumbnail from '../items/Thumbnail.svelte';
  import PassOn from '../passing-on/PassOn.svelte';
  import ReleaseLog from '../release/ReleaseLog.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { LiveItems } from '../../state/queries/live-items.svelte';
  import { hasRelease } from '../../state/releases.svelte';
  import ShowOnWire from '../../screens/trace/ShowOnWire.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Sentence from '../../words/Sentence.svelte';
  import Distribution from './Distribution.svelte';
  import Facts from './Facts.svelte';
  import Fold from './Fold.svelte';
  import TransmissionActions from './TransmissionActions.svelte';

  interface Props {
    /** Read once: give each item a component of its own. */
    key: ItemKey;
    onclose: () => void;
  }

  let { key, onclose }: Props = $props();
  const desk = getDesk();

  const live = new LiveItems({
    fetch: async () => [await ask({ command: 'item', item: key })],
    includes: (item) => item.key === key,
  });
  const item = $derived(live.items[0]);

  const neverLeft = ({ state, sent_at }: Item) =>
    sent_at === null && (state === 'not-sent' || state === 'cancelled');
</script>

{#if item}{@const kind = item.file ? 'file' : item.status === null ? 'message' : 'status'}
  <PanelHeader>
    <h2 class="truncate">
      {#if item.outgoing}<Sentence
          key="details-message-to-party"
          args={{ kind }}
          names={{ party: nameAddressees(item, desk.directory) }}
        />{:else}<Sentence
          key="details-message-from-sender"
          args={{ kind }}
          names={{ sender: desk.directory.senderName(item) }}
        />{/if}
    </h2>
    <span class="when caption"><Time at={item.sent_at ?? item.at} seconds /></span>
    <ShowOnWire {item} />
    <Button variant="quiet" icon={XIcon} label={t('common-close-details')} onclick={onclose} />
  </PanelHeader>

  <div class="subject">
    <ItemMarks {item} worded />
    {#if item.file}
      {#if !item.outgoing}<Thumbnail {item} file={item.file} --thumbnail-height="14rem" />{/if}
      <FileSummary {item} file={item.file} />
    {:else if item.outgoing}
      <p class="excerpt" dir="auto">{plainLine(item.text ?? '')}</p>
    {:else}
      <ItemText {item} />
    {/if}
    <Addressees {item} />
    <ItemStatus {item} tally={false} />
    <ReplacedNote {item} onshow={(latest) => (desk.navigation.selected = latest)} />
    <TransmissionActions {item} />
    <PassOn {item} />
  </div>

  {#if hasRelease(item)}
    <Fold title={t('common-warnings-and-ending')} open={!item.outgoing}>
      <ReleaseLog {item} />
    </Fold>
  {/if}

  {#if item.outgoing && !neverLeft(item)}
    <Distribution {item} />
    <Fold title={item.file ? t('common-about-this-file') : t('common-about-this-message')}>
      <Facts {item} />
    </Fold>
  {:else}
    <div class="facts"><Facts {item} /></div>
  {/if}
{:else}
  <Loading what="details" problem={live.problem} onretry={live.reload} />
{/if}

<style>
  .when {
    flex: 1;
    white-space: nowrap;
  }

  .subject {
    display: flex;
    flex-direction: column;
    gap: var(--space-2);
    padding: var(--space-3) var(--space-2) var(--space-3) var(--space-4);
  }

  .excerpt {
    display: -webkit-box;
    overflow: hidden;
    overflow-wrap: anywhere;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 3;
    line-clamp: 3;
  }

  .facts {
    padding-top: var(--space-3);
    border-top: 1px solid var(--line);
  }
</style>
