<script setup lang="ts">
import { useTemplateRef } from 'vue'
import { useRouter } from 'vue-router'
import DropZone from './components/shell/DropZone.vue'
import NoticeStack from './components/shell/NoticeStack.vue'
import QueueBar from './components/shell/QueueBar.vue'
import SideBar from './components/shell/SideBar.vue'
import NoticeBox from './components/ui/NoticeBox.vue'
import { useCommands } from './composables/useCommands.ts'
import { useDialogs } from './composables/useDialogs.ts'
import { useEventStream } from './composables/useEvents.ts'
import { useSingleClicks } from './composables/useSingleClicks.ts'
import { NO_SERVER } from './lib/api.ts'

useCommands()
useSingleClicks()
const { lost } = useEventStream()
const { current, close } = useDialogs()
const main = useTemplateRef('main')

// The link that was followed is often gone with its view, and the keyboard would start again from the top.
useRouter().afterEach((to, from) => {
  if (to.path !== from.path && main.value?.contains(document.activeElement)) main.value.focus()
})
</script>

<template>
  <div class="shell">
    <button type="button" class="skip button primary" @click="main?.focus()">Skip to the view</button>
    <SideBar />
    <main ref="main" tabindex="-1">
      <NoticeBox v-if="lost" tone="bad" role="alert">{{ NO_SERVER }}</NoticeBox>
      <RouterView v-slot="{ Component, route }">
        <KeepAlive include="EditorView"><component :is="Component" :key="route.path" /></KeepAlive>
      </RouterView>
      <NoticeStack />
      <QueueBar />
    </main>
  </div>
  <component :is="current.component" v-if="current" :key="current.key" v-bind="current.props" @close="close" />

  <DropZone />
</template>

<style scoped>
.shell {
  display: flex;
  height: 100%;
}
main {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-width: 0;
}
.skip {
  position: absolute;
  top: var(--space-2);
  left: var(--space-2);
  z-index: 50;
}
.skip:not(:focus) {
  translate: 0 -200%;
}
</style>
