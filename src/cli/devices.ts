import { Control } from '../base/control';
import { describeSurvey, type SurveyRequest } from '../compute/survey';
import { surveyDevices } from '../session/devices';
import type { Session } from '../session/session';
import { print, printJson } from './terminal';

export async function devices(session: Session, flags: SurveyRequest & { json?: boolean }): Promise<void> {
  const survey = await surveyDevices(session.machine, flags, new Control());
  await (flags.json ? printJson(survey) : print(`${describeSurvey(survey, flags.bench).join('\n')}\n`));
}
