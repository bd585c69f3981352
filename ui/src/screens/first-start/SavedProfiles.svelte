<script lang="ts">
  import type { SavedProfile, Session } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Section from '../../controls/Section.svelte';
  import Warning from '../../controls/Warning.svelte';
  import ProfileRow from '../../features/profile/ProfileRow.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';

  let { current, onedit }: { current: Session; onedit: () => void } = $props();
  const opening = new Action();

  // The one that awaits a sign-in has a card of its own.
  const profiles = $derived(
    current.profiles.filter((profile) => !(profile.current && current.awaits_sign_in)),
  );
  const isSaidInARow = $derived(
    profiles.some(({ problem }) => problem && problem.message === opening.problem?.message),
  );

  const open = ({ name }: SavedProfile) =>
    opening.run(() => session.change({ command: 'use-profile', name }));
</script>

{#if profiles.length > 0}
  <Section
    title={current.awaits_sign_in
      ? t('first-start-other-profiles')
      : t('first-start-your-profiles')}
  >
    {#each profiles as profile (profile.name)}
      <ProfileRow {profile}>
        {#if profile.current && current.saved_profile}<Button onclick={onedit}
            >{t('common-edit')}</Button
          >{/if}
        <Button
          disabled={opening.busy || (profile.current && profile.problem !== null)}
          onclick={() => open(profile)}>{t('common-open')}</Button
        >
      </ProfileRow>
    {/each}
  </Section>
  {#if !isSaidInARow}<Warning message={describeProblem(opening.problem)} />{/if}
{/if}
