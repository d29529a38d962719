<script setup lang="ts">
import { FilePlus, FlaskConical, FolderOpen, Play, Save } from '@lucide/vue'
import { useTemplateRef } from 'vue'
import ModelEditor from '../components/editor/ModelEditor.vue'
import ModelPreview from '../components/editor/ModelPreview.vue'
import ProblemList from '../components/editor/ProblemList.vue'
import RunSettings from '../components/editor/RunSettings.vue'
import SidePane from '../components/editor/SidePane.vue'
import PageFrame from '../components/ui/PageFrame.vue'
import { useDraft } from '../composables/useDraft.ts'
import { useDraftActions } from '../composables/useDraftActions.ts'
import { useModelFiles } from '../composables/useModelFiles.ts'
import { usePreview } from '../composables/usePreview.ts'
import type { Place } from '../editor/extensions.ts'
import { MOD } from '../lib/keys.ts'

const { draft, unsaved, solveRequest } = useDraft()
const files = useModelFiles()
const { analysis, check, problems } = usePreview()
const editor = useTemplateRef('editor')
const reveal = (place: Place): unknown => place.line && editor.value?.reveal(place)
const { solve, sweep } = useDraftActions(reveal)
solveRequest.on(solve)
</script>

<template>
  <PageFrame :title="`${draft.fileName}.model`" fill>
    <template #beside>
      <span v-if="unsaved" class="badge" title="The draft is kept between starts, but is in no file yet.">unsaved</span>
    </template>
    <template #actions>
      <button type="button" class="button quiet" @click="files.startNew"><FilePlus /> New</button>
      <button type="button" class="button quiet" @click="files.chooseAndOpen"><FolderOpen /> Open…</button>
      <button type="button" class="button quiet" @click="files.save"><Save /> Save</button>
      <button type="button" class="button" @click="sweep"><FlaskConical /> Sweep…</button>
      <button type="button" class="button primary" :title="`${MOD}+Enter`" @click="solve({ show: !$event.shiftKey })">
        <Play /> Solve
      </button>
    </template>
    <div class="panes">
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
