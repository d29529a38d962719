<script setup lang="ts">
import { studyCommand } from '../../../shared/analysis/command.ts'
import { isStepAxis } from '../../../shared/analysis/orders.ts'
import { runsOfStudy } from '../../../shared/figures/study.ts'
import type { Study } from '../../../shared/records.ts'
import { useGoalChoice } from '../../composables/useGoalChoice.ts'
import ModelText from '../run/ModelText.vue'
import RepeatCommand from '../run/RepeatCommand.vue'
import PageSection from '../ui/PageSection.vue'
import OrdersSection from './OrdersSection.vue'
import PointSensitivities from './PointSensitivities.vue'
import StudyPoints from './StudyPoints.vue'
import SweepFigures from './SweepFigures.vue'

const { study } = defineProps<{ study: Study }>()
const { goals, goal } = useGoalChoice(() => runsOfStudy(study))
</script>

<template>
  <SweepFigures v-model:goal="goal" :study="study" :goals="goals" />
  <OrdersSection v-if="study.axes.some(isStepAxis)" :id="study.id" />
  <PointSensitivities :study="study" :goal="goal" />
  <StudyPoints :study="study" />
  <PageSection title="Model and settings">
    <div class="card stack">
      <RepeatCommand :command="studyCommand(study)" :model-name="study.modelName" :model-text="study.modelText ?? ''" />
    </div>
    <ModelText :text="study.modelText ?? ''" />
  </PageSection>
</template>
