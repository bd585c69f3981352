<!-- @component A saved profile, and what can be done with it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { SavedProfile } from '../../bridge/protocol';
  import Avatar from '../../controls/Avatar.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';
  import { profileTitle } from './profile-names';

  let { profile, children }: { profile: SavedProfile; children: Snippet } = $props();
  const title = $derived(profileTitle(profile));
  const facts = $derived(
    [profile.name && profile.network, profile.user ?? t('profile-nobody-has-signed-in-yet')].filter(
      Boolean,
    ),
  );
</script>

<div class="flex-row" role="group" aria-label={t('profile-profile-title', { title })}>
  <Avatar kind="network" name={title} />
  <div class="words fill">
    <p class="truncate medium"><bdi>{title}</bdi></p>
    {#if profile.problem}
      <p class="problem caption">{describeProblem(profile.problem)}</p>
    {:else}
      <p class="caption truncate"><bdi>{facts.join(' · ')}</bdi></p>
    {/if}
  </div>
  {@render children()}
</div>

<style>
  .words {
    padding-left: var(--space-1);
  }

  .problem {
    color: var(--warn-ink);
    overflow-wrap: anywhere;
  }
</style>
