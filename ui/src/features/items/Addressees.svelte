<!-- @component Where an item to several went, and where it was refused and why. -->
<script lang="ts">
  import type { Addressee, Item } from '../../bridge/protocol';
  import { namesOf, roleOf } from '../../format/addressees';
  import { stateLooks } from '../../format/status';
  import { listNames } from '../../format/text';
  import { sameParty, type Place } from '../../state/party';
  import { getSource } from '../../state/queries/source';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';
  import StatusNote from './StatusNote.svelte';

  const MOST_NAMED = 8;

  interface Props {
    item: Item;
    /** The party in whose conversation it is shown, which needs no naming. */
    here?: Place | null;
    /** Where its audience is named nearby. */
    refusalsOnly?: boolean;
  }

  let { item, here = null, refusalsOnly = false }: Props = $props();
  const source = getSource();

  const taken = $derived(item.audience.filter(({ refusal }) => !refusal));
  const isHere = (it?: Addressee) => !!it && !!here && sameParty(it.party, here);
  const others = $derived(taken.filter((it) => !isHere(it) || roleOf(it, item)));
  /** A holder is named even in its own conversation, or in its role's. */
  const also = $derived(
    others.length < taken.length && !others.some((it) => isHere(roleOf(it, item))),
  );
  /** Each reason once, since a whole audience may be refused for the same. */
  const reasons = $derived(
    new Set(item.audience.flatMap(({ refusal }) => describeProblem(refusal) ?? [])),
  );

  const list = (some: Addressee[], most = Infinity) =>
    listNames(namesOf(some, item, source.directory), most);
</script>

{#if others.length > 0 && !refusalsOnly}
  <p class="caption" title={list(others)}>
    {t('items-to-names', { also, names: list(others, MOST_NAMED) })}
  </p>
{/if}
{#each reasons as reason (reason)}
  {@const names = list(item.audience.filter(({ refusal }) => describeProblem(refusal) === reason))}
  <StatusNote look={{ ...stateLooks()['not-sent'], word: t('items-not-sent-to-names', { names }) }}>
    {reason}
  </StatusNote>
{/each}

<style>
  p {
    overflow-wrap: anywhere;
  }
</style>
