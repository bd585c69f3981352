<!-- @component One line for whatever stops the desk hearing, sounding or storing. It unfolds to show all. -->
<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronUp from '@lucide/svelte/icons/chevron-up';
  import DatabaseZap from '@lucide/svelte/icons/database-zap';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import Unplug from '@lucide/svelte/icons/unplug';
  import VolumeOff from '@lucide/svelte/icons/volume-off';
  import type { Component } from 'svelte';
  import type { Problem } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import Time from '../controls/Time.svelte';
  import { HINDERING } from '../state/notices.svelte';
  import { session } from '../state/session.svelte';
  import { t } from '../words/catalogue.svelte';
  import { describeProblem } from '../words/problems';
  import Sentence from '../words/Sentence.svelte';
  import Banner from './Banner.svelte';

  interface Props {
    /** Those that do not hinder the desk are left to `Notices`. */
    problems: Problem[];
    /** An open desk's own banners, which are graver than any problem. */
    banners?: Component[];
    /** A screen with room to spare starts unfolded. */
    unfolded?: boolean;
  }

  let { problems, banners = [], unfolded = false }: Props = $props();

  const ranked = $derived(HINDERING.flatMap((code) => problems.filter((it) => it.code === code)));
  const count = $derived(Number(session.outage !== null) + banners.length + ranked.length);
  const label = $derived(
    unfolded ? t('items-show-less') : t('shell-show-in-full', { others: count - 1 }),
  );
</script>

<section
  class={['focus-anchor no-amber', { unfolded }]}
  aria-label={t('shell-hindrances')}
  tabindex="-1"
>
  {#if session.outage}
    {@const { since, problem } = session.outage}
    <Banner icon={Unplug} urgent>
      <strong
        ><Sentence key="shell-this-screen-has-not-been"
          >{#snippet time()}<Time at={since} seconds />{/snippet}</Sentence
        ></strong
      >
      {describeProblem(problem)}
    </Banner>
  {/if}
  {#each banners as Own (Own)}<Own />{/each}
  {#each ranked as problem (problem.code + problem.message)}
    {#if problem.code === 'alerts-only'}
      <Banner icon={DatabaseZap} urgent label={t('shell-alerts-only')}>
        <strong>{t('shell-alerts-only')}.</strong>
        {describeProblem(problem)}
      </Banner>
    {:else}
      <Banner
        icon={['no-sound', 'muted'].includes(problem.code) ? VolumeOff : TriangleAlert}
        urgent
      >
        {describeProblem(problem)}
      </Banner>
    {/if}
  {/each}
  {#if count > 0}
    <span class="fold figures">
      <Button
        small
        icon={unfolded ? ChevronUp : ChevronDown}
        {label}
        aria-expanded={unfolded}
        onclick={() => (unfolded = !unfolded)}
        >{#if count > 1 && !unfolded}+{count - 1}{/if}</Button
      >
    </span>
  {/if}
</section>

<style>
  section {
    --banner-wrap: nowrap;
    position: relative;
  }

  .unfolded {
    --banner-wrap: normal;
  }

  section:not(.unfolded) > :global(div ~ div) {
    display: none;
  }

  .fold {
    position: absolute;
    top: calc((var(--row-height) - var(--control-sm)) / 2);
    right: var(--space-2);
    display: grid;
    width: var(--bar-height);
  }

  .fold :global(button:focus-visible) {
    outline-color: var(--surface);
  }
</style>
