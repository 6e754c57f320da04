import { enableColumnPickers } from './columns.ts';
import { addCopyButtons } from './copy.ts';
import { keepFilesOnSubmit } from './forms.ts';
import { followLog } from './live.ts';
import { enableVerifyButton } from './verify.ts';
import { keepFormsOnSwitch } from './ways.ts';

function enableForm(): void {
  keepFilesOnSubmit();
  enableColumnPickers();
}

// Every page reads without this script.
followLog();
enableVerifyButton();
enableForm();
keepFormsOnSwitch(enableForm);
addCopyButtons();
