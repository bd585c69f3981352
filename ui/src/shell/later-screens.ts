/** The screens that no shift starts on, and that no alarm needs. They load after the first one is drawn. */
export { default as AssistantScreen } from '../assistant/AssistantScreen.svelte';
export { default as FirstStart } from '../first-start/FirstStart.svelte';
export { default as HistoryScreen } from '../history/HistoryScreen.svelte';
export { default as LabScreen } from '../lab/LabScreen.svelte';
export { default as Review } from '../review/Review.svelte';
export { default as SettingsScreen } from '../settings/SettingsScreen.svelte';
export { default as TraceScreen } from '../trace/TraceScreen.svelte';
