<!-- @component What befell one unit until it had the file, with the outages of that time. -->
<script lang="ts">
  import Flag from '@lucide/svelte/icons/flag';
  import { untrack } from 'svelte';
  import type { InquiryAnswer, UnitOutcome } from '../../../bridge/protocol';
  import Avatar from '../../../controls/Avatar.svelte';
  import Tag from '../../../controls/Tag.svelte';
  import Warning from '../../../controls/Warning.svelte';
  import { secondsBetween } from '../../../format/time';
  import type { Inquiry } from '../../../state/queries/inquiry.svelte';
  import { getSource } from '../../../state/queries/source';
  import { session } from '../../../state/session.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import { answerTo } from '../answers.svelte';
  import Chronicle from './Chronicle.svelte';
  import { happeningLine, outageLine, type Line } from './lines';
  import { timelinessLooks } from './timeliness';

  /** Give each unit a component of its own. */
  let { inquiry, answer, unit }: { inquiry: Inquiry; answer: InquiryAnswer; unit: UnitOutcome } =
    $props();
  const { user } = untrack(() => unit.recipient);
  const source = getSource();

  const story = answerTo(
    () => ({
      command: 'story' as const,
      filter: { ...inquiry.filter, recipient: user },
      scope: source.scope,
    }),
    ({ party, file }) => file !== null || (party.kind === 'user' && party.id === user),
  );
  const name = $derived(source.directory.userName(user));
  const { word, icon, tone } = $derived(timelinessLooks(answer.inquiry)[unit.timeliness]);

  const lines: Line[] = $derived.by(() => {
    const { directory } = source;
    const { by, sends } = answer.inquiry;
    const { had_at } = unit.recipient;
    const outages = answer.watch.outages.filter(
      ({ from }) => !had_at || secondsBetween(from, had_at) >= 0,
    );
    const look = { word: t('inquiry-moment-in-question'), icon: Flag, tone: 'active' } as const;
    return [
      ...(story.value ?? []).map((it) => happeningLine(it, directory, sends)),
      ...outages.map((it) => outageLine(it, directory)),
      ...(by === null ? [] : [{ at: by, look, details: [] }]),
    ];
  });
</script>

<div class="about stack">
  <div class="flex-row gap-3">
    <Avatar kind="user" {name} --avatar-size="2.25rem" />
    <div class="fill">
      <h2 class="panel-title truncate"><bdi>{name}</bdi></h2>
      {#if session.testerTools}<p class="caption truncate"><bdi>{user}</bdi></p>{/if}
    </div>
    <Tag {icon} {tone}>{word}</Tag>
  </div>
  <Warning problem={story.problem} />
</div>
{#if story.value}<Chronicle label={t('inquiry-its-story')} {lines} />{/if}

<style>
  .about {
    padding: var(--space-3) var(--space-4) var(--space-1);
    line-height: 1.3;
  }
</style>
