<script setup lang="ts">
import { FlaskConical, Play } from '@lucide/vue'
import { useTemplateRef } from 'vue'
import FileActions from '../components/editor/FileActions.vue'
import ModelEditor from '../components/editor/ModelEditor.vue'
import ModelPreview from '../components/editor/ModelPreview.vue'
import ProblemList from '../components/editor/ProblemList.vue'
import RunSettings from '../components/editor/RunSettings.vue'
import SidePane from '../components/editor/SidePane.vue'
import PageFrame from '../components/ui/PageFrame.vue'
import { useDraft } from '../composables/useDraft.ts'
import { useDraftActions } from '../composables/useDraftActions.ts'
import { useKeptPlace } from '../composables/useKeptPlace.ts'
import { usePreview } from '../composables/usePreview.ts'
import type { Place } from '../editor/extensions.ts'
import { MOD } from '../lib/keys.ts'

const { draft, unsaved, opened, solveRequest } = useDraft()

const { analysis, check, problems } = usePreview()
const editor = useTemplateRef('editor')
const reveal = (place: Place): unknown => place.line && editor.value?.reveal(place)
const { solve, sweep } = useDraftActions(reveal)
solveRequest.on(solve)
useKeptPlace(useTemplateRef('panes'), opened)
</script>

<template>
  <PageFrame :title="`${draft.fileName}.model`" fill>
    <template #beside>
      <span v-if="unsaved" class="badge" title="The archive keeps these changes, but no file has them yet."
        >unsaved</span
      >
    </template>
    <template #actions>
      <FileActions />
      <button type="button" class="button" @click="sweep"><FlaskConical /> Sweep…</button>
      <button type="button" class="button primary" :title="`${MOD}+Enter`" @click="solve({ show: !$event.shiftKey })">
        <Play /> Solve
      </button>
    </template>
    <div ref="panes" class="panes">
      <div class="writing">
        <ModelEditor ref="editor" :analysis="analysis" :problems="problems" />
        <ProblemList v-if="analysis" :diagnostics="problems" @reveal="reveal" />
        <RunSettings :constants="analysis?.constants ?? []" />
      </div>
      <SidePane><ModelPreview :formulas="analysis?.formulas ?? []" :check="check" /></SidePane>
    </div>
  </PageFrame>
</template>

<style scoped>
.panes {
  display: grid;
  flex: 1;
  grid-template: minmax(0, 1fr) / minmax(0, 8fr) minmax(320px, 5fr);
  min-height: 0;
}
.writing {
  display: flex;
  flex-direction: column;
  border-right: 1px solid var(--line);
  background: var(--surface);
}
</style>
