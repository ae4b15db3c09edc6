<?xml version="1.0" encoding="UTF-8"?>
<shelf best="//@books.1" next="#//Ulysses">
  <books title="Ulysses"/>
  <books title="Emma"/>
  <tags>
    <tag>old</tag>
    <tag>read</tag>
    <tag reference="../tag[2]"/>
  </tags>
  <author id="id1" name="Jane"/>
  <author href="#id1"/>
</shelf>