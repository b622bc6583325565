<?xml version="1.0" encoding="UTF-8"?>
<TOPIC_SET>
<METADATA>
  <EXPLANATION>Topics written for the girsys demo. Scores on them are not evidence of quality.</EXPLANATION>
  <VERSION>1.0</VERSION>
  <CORPUS>girsys demo articles, 1998-2005</CORPUS>
</METADATA>
<TOPIC ID="demo-01">
  <DESCRIPTION LANG="EN">When and where did a volcano erupt in Africa during 2002?</DESCRIPTION>
  <NARRATIVE LANG="EN">The user wants the exact date on which the eruption began and the town that it threatened.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-02">
  <DESCRIPTION LANG="EN">Which South American capital was covered in ash from a volcano, and when?</DESCRIPTION>
  <NARRATIVE LANG="EN">A relevant story names the city and gives the day of the eruption.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-03">
  <DESCRIPTION LANG="EN">Where did an earthquake strike Turkey in November 1999?</DESCRIPTION>
  <NARRATIVE LANG="EN">Find the town that was hit and the exact date. The larger earthquake earlier that year is not wanted.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-04">
  <DESCRIPTION LANG="EN">When and where did an earthquake kill people in Iran before 2005?</DESCRIPTION>
  <NARRATIVE LANG="EN">The user would like to know in what city it happened, and on what day.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-05">
  <DESCRIPTION LANG="EN">Earthquake in North Africa in 2004</DESCRIPTION>
  <NARRATIVE LANG="EN">Reports should say which town was nearest to the earthquake and on which date it struck.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-06">
  <DESCRIPTION LANG="EN">When did a train crash in Germany in the late 1990s, and in which town?</DESCRIPTION>
  <NARRATIVE LANG="EN">The exact date and the site of the accident are wanted, not the cities on the train's route.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-07">
  <DESCRIPTION LANG="EN">What train crash happened within 100 km of London in 2000?</DESCRIPTION>
  <NARRATIVE LANG="EN">The user is looking for the place and the day of the accident.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-08">
  <DESCRIPTION LANG="EN">When and where did two trains collide in Scandinavia?</DESCRIPTION>
  <NARRATIVE LANG="EN">The month and year are enough, together with the country.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-09">
  <DESCRIPTION LANG="EN">When were nightclubs bombed in Indonesia, and where?</DESCRIPTION>
  <NARRATIVE LANG="EN">The user wants the exact date of the attack and the name of the resort.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-10">
  <DESCRIPTION LANG="EN">In which city were commuter trains bombed in Europe in March 2004?</DESCRIPTION>
  <NARRATIVE LANG="EN">Stories about the attack or its anniversary are relevant if they give the city and the day.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-11">
  <DESCRIPTION LANG="EN">Where in East Africa was a hotel attacked by suicide bombers after 2000?</DESCRIPTION>
  <NARRATIVE LANG="EN">The user needs the city and the date of the attack.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-12">
  <DESCRIPTION LANG="EN">When and where did the Concorde crash?</DESCRIPTION>
  <NARRATIVE LANG="EN">Give the exact date and the town in which the aircraft came down.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-13">
  <DESCRIPTION LANG="EN">When did an airliner crash into the sea off Canada?</DESCRIPTION>
  <NARRATIVE LANG="EN">The user wants to know on what day the plane was lost and near which place.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-14">
  <DESCRIPTION LANG="EN">Which plane crash took place near Athens in the summer of 2005?</DESCRIPTION>
  <NARRATIVE LANG="EN">A relevant report tells where the plane came down and on what date.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-15">
  <DESCRIPTION LANG="EN">Which city in the Czech Republic was flooded in August 2002?</DESCRIPTION>
  <NARRATIVE LANG="EN">The user wants the name of the city and the day on which the river peaked. Floods in neighbouring countries are not relevant.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-16">
  <DESCRIPTION LANG="EN">Floods in southern Africa between 1999 and 2001</DESCRIPTION>
  <NARRATIVE LANG="EN">Find the country that was flooded, and the month and year.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-17">
  <DESCRIPTION LANG="EN">When did Hurricane Katrina come ashore, and what city did it flood?</DESCRIPTION>
  <NARRATIVE LANG="EN">The user wants the exact date of the landfall and the city whose levees failed.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-18">
  <DESCRIPTION LANG="EN">When and where was a demonstrator killed during a G8 summit?</DESCRIPTION>
  <NARRATIVE LANG="EN">The day of the death and the city that hosted the summit are both wanted.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-19">
  <DESCRIPTION LANG="EN">Where did the Group of Eight hold a summit in Asia?</DESCRIPTION>
  <NARRATIVE LANG="EN">The user asks in what city the leaders met, and in which month and year.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-20">
  <DESCRIPTION LANG="EN">Who won a presidential election in South America in 2002, and on what day?</DESCRIPTION>
  <NARRATIVE LANG="EN">Relevant stories name the winner and give the date of the vote. The country is precise enough as a place.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-21">
  <DESCRIPTION LANG="EN">In what year was a woman elected president of a West African country?</DESCRIPTION>
  <NARRATIVE LANG="EN">The year and the country are all that the user needs.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-22">
  <DESCRIPTION LANG="EN">When and where did Yasser Arafat die?</DESCRIPTION>
  <NARRATIVE LANG="EN">The user wants the exact date and the town where he died, rather than the place of his funeral or burial.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-23">
  <DESCRIPTION LANG="EN">When did a tanker sink and spill oil off the coast of Spain?</DESCRIPTION>
  <NARRATIVE LANG="EN">Find the day on which the ship sank. The region or country is enough for the place.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-24">
  <DESCRIPTION LANG="EN">When and where did Pakistan carry out nuclear tests?</DESCRIPTION>
  <NARRATIVE LANG="EN">The user wants the exact date and the district in which the devices were exploded.</NARRATIVE>
</TOPIC>
<TOPIC ID="demo-25">
  <DESCRIPTION LANG="EN">In what city was the peace agreement for Aceh signed, and when?</DESCRIPTION>
  <NARRATIVE LANG="EN">The user wants to know where the signing took place and its exact date.</NARRATIVE>
</TOPIC>
</TOPIC_SET>
