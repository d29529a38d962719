<script setup lang="ts">
import { Pencil } from '@lucide/vue'
import ReferencePicker from '../components/run/ReferencePicker.vue'
import RunActions from '../components/run/RunActions.vue'
import RunBody from '../components/run/RunBody.vue'
import RunDot from '../components/runs/RunDot.vue'
import StarButton from '../components/runs/StarButton.vue'
import IconButton from '../components/ui/IconButton.vue'
import PageFrame from '../components/ui/PageFrame.vue'
import PendingState from '../components/ui/PendingState.vue'
import SectionBar from '../components/ui/SectionBar.vue'
import StatusBadge from '../components/ui/StatusBadge.vue'
import { useReference } from '../composables/useReference.ts'
import { useRun } from '../composables/useRun.ts'
import { useRunActions } from '../composables/useRunActions.ts'

const { id } = defineProps<{ id: string }>()
const { data: run, error, reload } = useRun(id)
const { reference, choose } = useReference(() => run.value)
const { describe } = useRunActions()
</script>

<template>
  <PageFrame v-if="run && !error" :title="run.name">
    <template #lead><RunDot :run="run" /></template>
    <template #beside>
      <StatusBadge :status="run.status" />
      <StarButton :run="run" />
      <IconButton :icon="Pencil" label="Edit name, tags and notes" @click="describe(run)" />
    </template>
    <template #actions
      ><RunActions :run="run" :reference="reference?.source === 'value' ? reference.value : undefined"
    /></template>
    <template #bar>
      <SectionBar>
        <RouterLink v-if="run.rerunOf" :to="`/runs/${run.rerunOf}`">The run it repeats</RouterLink>
        <RouterLink v-if="run.study" :to="`/studies/${run.study.id}`">Its study</RouterLink>
      </SectionBar>
    </template>
    <RunBody :run="run" :reference="reference"
      ><ReferencePicker :run="run" :reference="reference" @choose="choose"
    /></RunBody>
  </PageFrame>
  <PageFrame v-else title="Run">
    <PendingState what="the run" :error="error" @retry="reload">
      <RouterLink to="/runs" class="button">Go to the runs</RouterLink>
    </PendingState>
  </PageFrame>
</template>
